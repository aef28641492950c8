package org.mcptt.media.negotiation;

import java.util.List;
import java.util.Optional;
import org.mcptt.protocol.ice.IceCredentials;
import org.mcptt.protocol.sdp.SessionDescription;

/** The attributes of a lite agent with one host candidate for each port (RFC 8839 4.2.1.4, 5). */
record IceLines(IceCredentials own, IceCredentials peer, boolean withRtcp) {
    /** Type preference 126 and local preference 65535 (RFC 8445 5.1.2.1). */
    private static final int HOST_PRIORITY = (126 << 24) + (65_535 << 8) + 256;

    /** Empty if the offer has no candidates. New credentials in it restart ICE, and get new ones in the answer. */
    static Optional<IceLines> answering(SessionDescription offer, Optional<IceLines> before) {
        boolean withRtcp = offer.speech().stream()
                .flatMap(line -> line.attribute("candidate").stream())
                .anyMatch(candidate -> candidate.matches("\\S+\\s+2\\s.*"));
        return IceCredentials.in(offer)
                .map(theirs -> new IceLines(
                        before.filter(running -> running.peer.equals(theirs))
                                .map(IceLines::own)
                                .orElseGet(IceCredentials::random),
                        theirs,
                        withRtcp));
    }

    List<String> session() {
        return List.of("ice-lite", "ice-options:ice2", "ice-ufrag:" + own.ufrag(), "ice-pwd:" + own.password());
    }

    List<String> speech(String host, int port) {
        return withRtcp ? List.of(candidate(1, host, port), candidate(2, host, port + 1)) : control(host, port);
    }

    List<String> control(String host, int port) {
        return List.of(candidate(1, host, port));
    }

    private static String candidate(int component, String host, int port) {
        return "candidate:1 " + component + " UDP " + (HOST_PRIORITY - component) + " " + host + " " + port
                + " typ host";
    }
}
