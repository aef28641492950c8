package org.mcptt.provisioning;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.domain.directory.Partner;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;

/** Reads single values, the same way in every format. The key is for the error message. */
final class Values {
    private static final Pattern LINE_BREAKS = Pattern.compile("[\\t\\v]+ *");
    private static final Pattern NOT_TEXT = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}]");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\+?(\\d{1,9})(\\.0+)?");
    private static final Pattern DURATION = Pattern.compile("(\\d{1,10}(?:\\.\\d{1,3})?) ?(ms|s|m|min|h|)");
    private static final Pattern SECOND_URI = Pattern.compile("(?i)[;,|](sips?|tel):");

    private static final Pattern NEXT_HOP =
            Pattern.compile("(?i)sip:(?!.*;transport=(?!(udp|tcp|tls)(;|$)))[!-+\\--;=@-~]+");
    private static final int MAX_PORT = 65_535;

    private Values() {}

    /** Also drops the no-break and zero-width spaces that come with pasted text. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b;
    }

    static String scalar(String key, Node node) {
        if (!(node instanceof Node.Scalar scalar)) {
            throw expected(key, "a single value", node);
        }
        if (scalar.text().length() > Limits.VALUE_LENGTH) {
            throw node.place().error(key + " is longer than " + Limits.VALUE_LENGTH + " characters");
        }
        return trim(scalar.text());
    }

    /** One line of text, in Unicode's composed form. */
    static String name(String key, Node node) {
        // An escape can bring in what FileText takes out, and the name would then not survive an export.
        String plain = trim(FileText.withPlainSpaces(scalar(key, node)));
        String text = LINE_BREAKS.matcher(plain).replaceAll(" ");
        // Normalising is quadratic in a run of combining marks, so text that cannot fit is not tried.
        if (text.length() <= 4 * Limits.NAME_LENGTH) {
            text = Normalizer.normalize(text, Normalizer.Form.NFC);
        }
        if (text.codePointCount(0, text.length()) > Limits.NAME_LENGTH) {
            throw node.place().error(key + " is longer than " + Limits.NAME_LENGTH + " characters");
        }
        Matcher bad = NOT_TEXT.matcher(text);
        if (bad.find()) {
            throw node.place()
                    .error("%s holds U+%04X, which is not text".formatted(key, text.codePointAt(bad.start())));
        }
        return text;
    }

    static Identity identity(String key, Node node) {
        String text = scalar(key, node);
        // What follows a semicolon would be dropped as a URI parameter.
        if (SECOND_URI.matcher(text).find()) {
            throw expected(key, "one URI", node);
        }
        try {
            return Identity.of(text);
        } catch (MalformedException e) {
            throw node.place().error(key + ": " + e.getMessage());
        }
    }

    /** A SIP URI that requests are routed to, with the parameters that an identity drops. */
    static String nextHop(String key, Node node) {
        String text = scalar(key, node);
        if (text.length() <= Identity.MAX_BYTES
                && NEXT_HOP.matcher(text).matches()
                && Identity.tryParse(text).isPresent()) {
            int port = new Partner(text, Optional.empty()).port();
            if (port >= 1 && port <= MAX_PORT) {
                return text;
            }
        }
        throw expected(key, "a SIP URI such as sip:192.0.2.7:5060;transport=tcp, over udp, tcp or tls", node);
    }

    static boolean flag(String key, Node node) {
        return switch (scalar(key, node).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw expected(key, "true or false", node);
        };
    }

    static int number(String key, Node node, int min, int max) {
        Matcher digits = WHOLE_NUMBER.matcher(scalar(key, node));
        if (digits.matches()) {
            int number = Integer.parseInt(digits.group(1));
            if (number >= min && number <= max) {
                return number;
            }
        }
        throw expected(key, "a whole number from " + min + " to " + max, node);
    }

    static Duration duration(String key, Node node) {
        Matcher parts = DURATION.matcher(scalar(key, node).toLowerCase(Locale.ROOT));
        if (parts.matches()) {
            long unitMs = switch (parts.group(2)) {
                case "ms" -> 1;
                case "m", "min" -> 60_000;
                case "h" -> 3_600_000;
                default -> 1_000;
            };
            long ms = new BigDecimal(parts.group(1))
                    .multiply(BigDecimal.valueOf(unitMs))
                    .longValue();
            if (ms > 0 && ms <= Limits.TIMER.toMillis()) {
                return Duration.ofMillis(ms);
            }
        }
        throw expected(
                key, "a time such as 500ms, 30s, 10m or 2h, above 0 and at most " + Limits.TIMER.toHours() + "h", node);
    }

    static ProvisioningException expected(String key, String what, Node found) {
        return found.place().error(key + " must be " + what + ", not " + found.describe());
    }
}
