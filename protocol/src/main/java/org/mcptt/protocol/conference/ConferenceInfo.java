package org.mcptt.protocol.conference;

import java.util.List;
import java.util.Optional;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/** The full state of a call: each participant, once for each of their clients in it. */
public record ConferenceInfo(Identity group, long version, List<Endpoint> endpoints) {
    public static final String TYPE = "application/conference-info+xml";

    /**
     * One client in the call.
     *
     * @param entity a URI for the client
     */
    public record Endpoint(Identity user, String entity) {}

    public static ConferenceInfo parse(byte[] document) {
        return ConferenceInfoXml.read(document);
    }

    public static Optional<ConferenceInfo> in(Bodies bodies) {
        return bodies.find(TYPE).map(part -> parse(part.content()));
    }

    public BodyPart toPart() {
        return new BodyPart(TYPE, ConferenceInfoXml.write(this));
    }
}
