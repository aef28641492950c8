package org.mcptt.lab.trace;

import java.net.InetSocketAddress;
import java.time.Instant;
import org.mcptt.protocol.sip.SipMessage;

/**
 * One message between a simulated party and the server.
 *
 * @param party the name of the simulated party
 * @param fromServer whether the party received it
 */
@SuppressWarnings("ArrayRecordComponent") // never changed, never compared
public record Packet(
        Instant time,
        String party,
        boolean fromServer,
        Kind kind,
        InetSocketAddress source,
        InetSocketAddress destination,
        byte[] bytes) {

    public enum Kind {
        SIP_UDP,
        SIP_TCP,
        FLOOR,
        RTP
    }

    public boolean isSip() {
        return kind == Kind.SIP_UDP || kind == Kind.SIP_TCP;
    }

    public SipMessage sip() {
        return SipMessage.parse(bytes);
    }
}
