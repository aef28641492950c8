package org.mcptt.sip.transport;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Source;

/**
 * The topmost Via of a message.
 *
 * @param host of sent-by, without the brackets of an IPv6 address
 * @param port of sent-by; 5060 if it names none
 * @param parameters as they came, each with its semicolon
 */
public record TopVia(String sentBy, String host, int port, String parameters) {
    private static final Pattern VIA = Pattern.compile(
            "(?i)SIP\\s*/\\s*[\\d.]+\\s*/\\s*[\\w-]+\\s+((\\[[\\da-f:.]+]|[\\w.-]+)(?:\\s*:\\s*(\\d{1,5}))?)\\s*(;.*)?");
    private static final Pattern OURS_TO_SET =
            Pattern.compile("(?i);\\s*(?:received|rport|maddr)\\s*(?:=[^;]*|(?=;|$))");

    static Optional<TopVia> in(SipHeaders headers) {
        return headers.list("Via").stream()
                .findFirst()
                .map(VIA::matcher)
                .filter(Matcher::matches)
                .map(via -> new TopVia(
                        via.group(1),
                        via.group(2).replace("[", "").replace("]", ""),
                        via.group(3) == null ? Destination.DEFAULT_PORT : Integer.parseInt(via.group(3)),
                        Objects.requireNonNullElse(via.group(4), "")))
                .filter(via -> via.port() > 0 && via.port() <= Destination.MAX_PORT);
    }

    /** Empty if there is none. */
    public String branch() {
        return HeaderValue.parse("via" + parameters).parameter("branch").orElse("");
    }

    /** RFC 3581. */
    boolean wantsSourcePort() {
        return HeaderValue.parse("via" + parameters).has("rport");
    }

    /** With received and rport filled in (RFC 3261 18.2.1). A maddr is taken out: responses go only to the sender. */
    String stamped(Source source) {
        String address = source.address().getAddress().getHostAddress();
        boolean rport = wantsSourcePort();
        return "SIP/2.0/" + source.transport().toUpperCase(Locale.ROOT) + " " + sentBy
                + OURS_TO_SET.matcher(parameters).replaceAll("")
                + (rport || !host.equals(address) ? ";received=" + address : "")
                + (rport ? ";rport=" + source.address().getPort() : "");
    }
}
