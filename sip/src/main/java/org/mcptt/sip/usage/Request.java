package org.mcptt.sip.usage;

import java.util.List;
import java.util.Locale;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * An initial request.
 *
 * @param target the Request-URI
 * @param headers all of them, as they came
 */
public record Request(String method, Identity target, SipHeaders headers, Bodies bodies, Source source) {

    /** The identities in P-Asserted-Identity. There are none unless the source is trusted (RFC 3325 5). */
    public List<Identity> assertedIdentities() {
        if (!source.trusted()) {
            return List.of();
        }
        return headers.values("P-Asserted-Identity").stream()
                .flatMap(value -> Identity.tryParse(value.value()).stream())
                .toList();
    }

    /** The identity in To or From. */
    public Identity address(String header) {
        return Identity.of(headers.value(header).map(HeaderValue::value).orElse(""));
    }

    /** The event package in lower case; empty if there is no Event header. */
    public String event() {
        return headers.value("Event")
                .map(value -> value.value().toLowerCase(Locale.ROOT))
                .orElse("");
    }

    /** Reads the mcptt-info body; {@link McpttInfo#EMPTY} if there is none. */
    public McpttInfo info() {
        return McpttInfo.in(bodies).orElse(McpttInfo.EMPTY);
    }
}
