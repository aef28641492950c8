package org.mcptt.sip.host;

import org.mcptt.protocol.Identity;

/**
 * The addresses of an initial request.
 *
 * @param nextHop the SIP URI to route it through
 * @param to also its Request-URI
 */
public record Addressing(String nextHop, Identity from, Identity to) {}
