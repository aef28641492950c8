package org.mcptt.sip.usage;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** An initial request, or a REFER within a dialog. */
public final class Request {
    private final String method;
    private final Identity target;
    private final SipHeaders headers;
    private final Bodies bodies;
    private final Source source;
    private volatile @Nullable McpttInfo info;

    public Request(String method, Identity target, SipHeaders headers, Bodies bodies, Source source) {
        this.method = method;
        this.target = target;
        this.headers = headers;
        this.bodies = bodies;
        this.source = source;
    }

    public static Request of(SipMessage message, Source source) {
        return new Request(
                message.method(), Identity.of(message.requestUri()), message.headers(), message.bodies(), source);
    }

    public String method() {
        return method;
    }

    /** The Request-URI. */
    public Identity target() {
        return target;
    }

    /** All of them, as they came. */
    public SipHeaders headers() {
        return headers;
    }

    public Bodies bodies() {
        return bodies;
    }

    public Source source() {
        return source;
    }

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

    /** The mcptt-info body, read when it is first asked for; {@link McpttInfo#EMPTY} if there is none. */
    public McpttInfo info() {
        McpttInfo read = info;
        if (read == null) {
            read = McpttInfo.in(bodies).orElse(McpttInfo.EMPTY);
            info = read;
        }
        return read;
    }
}
