package org.mcptt.media.relay;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.protocol.sdp.SessionDescription;

/**
 * The joints between pre-established sessions and this server's own calls. A call finds one by a secret in the SDP that
 * the participating function gives it. No client sees that SDP, so none can name another's session.
 */
final class Joints {
    private static final String ATTRIBUTE = "x-mcptt-joint:";

    private final Map<String, Joint> byAttribute = new ConcurrentHashMap<>();

    static String newAttribute() {
        return ATTRIBUTE + UUID.randomUUID();
    }

    static boolean isSpliced(SessionDescription description) {
        return description.attributes().stream().anyMatch(attribute -> attribute.startsWith(ATTRIBUTE));
    }

    /** Empty once the session has finished with the call. */
    Optional<Joint> find(SessionDescription description) {
        return description.attributes().stream()
                .map(byAttribute::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    void add(Joint joint) {
        joint.attributes().forEach(attribute -> byAttribute.put(attribute, joint));
    }

    void remove(Joint joint) {
        joint.attributes().forEach(byAttribute::remove);
    }
}
