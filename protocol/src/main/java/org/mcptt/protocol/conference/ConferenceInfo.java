package org.mcptt.protocol.conference;

import java.util.List;
import java.util.Optional;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

/** The full state of a call: each participant, once for each of their clients in it. */
public record ConferenceInfo(Identity group, long version, List<Endpoint> endpoints) {
    public static final String TYPE = "application/conference-info+xml";

    /** How long a subscription lasts when it does not say (RFC 4575 3.3). */
    public static final long DEFAULT_EXPIRES = 3600;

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

    /** The headers of a NOTIFY (TS 24.379 10.1.3.4.2). */
    public static SipHeaders headers(Identity controlling) {
        return SipHeaders.of("P-Asserted-Identity", "<" + controlling + ">", "P-Preferred-Service", Mcptt.ICSI);
    }

    /** The bodies of one NOTIFY to one subscriber (TS 24.379 10.1.3.4.2). Versions count up within a subscription. */
    public Bodies notification(Identity subscriber, long number) {
        McpttInfo info =
                McpttInfo.EMPTY.with(Parameter.REQUEST_URI, subscriber).with(Parameter.CALLING_GROUP_ID, group);
        return Bodies.of(info.toPart(), new ConferenceInfo(group, number, endpoints).toPart());
    }

    public BodyPart toPart() {
        return new BodyPart(TYPE, ConferenceInfoXml.write(this));
    }
}
