package org.mcptt.lab.server;

import java.net.InetSocketAddress;
import org.mcptt.protocol.Identity;

/** Where radios find a server, and its public service identities. */
public record Target(InetSocketAddress sip, Identity participating, Identity controlling, Identity preEstablished) {
    public static final String DEFAULT_DOMAIN = "mcptt.example.org";

    /** With the default identity for pre-established sessions. */
    public Target(InetSocketAddress sip, Identity participating, Identity controlling) {
        this(sip, participating, controlling, Identity.of("sip:pre-established@" + participating.host()));
    }

    /** A server with the default identities. */
    public static Target at(InetSocketAddress sip) {
        return new Target(
                sip,
                Identity.of("sip:participating@" + DEFAULT_DOMAIN),
                Identity.of("sip:controlling@" + DEFAULT_DOMAIN));
    }
}
