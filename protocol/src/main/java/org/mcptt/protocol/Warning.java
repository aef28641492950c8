package org.mcptt.protocol;

import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/** The text of a Warning header with warn-code 399. An MCPTT warning starts with its own three-digit number. */
public record Warning(String text) {
    private static final Pattern HEADER = Pattern.compile("\\d{3}\\s+\\S+\\s+(\".*\")");
    private static final Pattern NUMBERED = Pattern.compile("(\\d{3})(?: .*)?");

    public Warning {
        text = Printable.of(text);
    }

    /** The warnings of a message; one that is not well formed is left out. */
    public static List<Warning> in(SipHeaders headers) {
        return headers.list("Warning").stream()
                .map(HEADER::matcher)
                .filter(Matcher::matches)
                .map(header -> new Warning(HeaderValue.unquote(header.group(1))))
                .toList();
    }

    /** The MCPTT warning number, if the text has one. */
    public OptionalInt code() {
        Matcher numbered = NUMBERED.matcher(text);
        return numbered.matches() ? OptionalInt.of(Integer.parseInt(numbered.group(1))) : OptionalInt.empty();
    }

    public String headerValue(String agent) {
        return "399 " + agent + " " + HeaderValue.quote(text);
    }
}
