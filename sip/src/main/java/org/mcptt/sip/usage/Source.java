package org.mcptt.sip.usage;

import java.net.InetSocketAddress;

/**
 * Where a request came from.
 *
 * @param address the far end of the socket
 * @param transport "udp" or "tcp"
 * @param sentByPort the port in the top Via, at which the sender says it listens
 * @param trusted whether the address is in sip.trusted
 */
public record Source(InetSocketAddress address, String transport, int sentByPort, boolean trusted) {}
