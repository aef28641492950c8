package org.mcptt.protocol.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.floor.CallControlKeys;

/**
 * Overwrites the tokens and keys in a message, byte for byte, so that every length in it stays true. It parses no SIP:
 * the messages that an operator looks at are often those that could not be read. In doubt it masks too much.
 */
public final class Secrets {
    static final byte MASK = '*';

    /** A body in a URI in an XML attribute has two, and a client may escape once too often. */
    private static final int MAX_LAYERS = 4;

    private static final List<String> CREDENTIAL_WORDS = List.of(
            "authoriz", "authoris", "authenticat", "token", "secret", "password", "cookie", "api-key", "apikey");
    private static final String CREDENTIAL = "[\\w-]{0,40}(?:" + String.join("|", CREDENTIAL_WORDS) + ")[\\w-]{0,40}+";
    private static final String FOLD = "\\r?\\n[ \\t]";

    /** An attribute with one key and nothing unknown (RFC 4568 9.1). */
    private static final String PLAIN_CRYPTO =
            "crypto:\\d{1,9} \\w{1,40} inline:([A-Za-z0-9+/]++)=*+(?:\\|[\\d^:]++){0,2}+\\r?\\n(?![ \\t])";

    /** Wireshark gives up on a message in which this key is not base64, so it is masked with a letter. */
    private static final Pattern SRTP_KEY = Pattern.compile("(?i)" + PLAIN_CRYPTO);

    /**
     * One kind of secret, which is the pattern's last group.
     *
     * @param hints in lower case. A text with none of them is spared the pattern, which is far slower
     */
    private record Rule(List<String> hints, Pattern pattern) {
        Rule(List<String> hints, String pattern) {
            this(hints, Pattern.compile(pattern));
        }
    }

    private static final List<Rule> RULES = List.of(
            // A header, at the top or in a body.
            new Rule(
                    CREDENTIAL_WORDS, "(?im)^[ \\t]*+" + CREDENTIAL + "(?:[ \\t]*+:|[ \\t])((?:[^\\n]++|\\n[ \\t])*+)"),
            // A header in a URI.
            new Rule(CREDENTIAL_WORDS, "(?i)[?&](?:amp;)?" + CREDENTIAL + "=([^&<>\\r\\n]*+)"),
            new Rule(List.of("bearer"), "(?i)\\bBearer\\s++([\\w.~+/=-]++)"),
            // A JWT starts with a JSON object in base64.
            new Rule(
                    List.of("eyj", "eya", "ewo", "ew0"),
                    "((?:eyJ|eyAi|eyAg|ewog|ewoJ|ewoi|ew0K)(?:[\\w-]|" + FOLD + "++){12}" + "(?:[\\w.=+/-]++|" + FOLD
                            + "++)*+)"),
            // RFC 4567, RFC 4568, RFC 8839. A value with escapes is read again when they are undone.
            new Rule(
                    List.of("mgmt", "ice-pwd", "crypto"),
                    "(?i)a\\s*+=\\s*+(?:key-?mgmt|ice-pwd|(?!" + PLAIN_CRYPTO + ")crypto)\\s*+:"
                            + "((?:[^\\r\\n\"<>%&]++|" + FOLD + ")*+)"),
            // RFC 4566 5.12.
            new Rule(List.of("k="), "(?im)^k=([^\\r\\n\"<>]*+)"));

    /** The header of a body that is key material, or whose encoding would hide some. */
    private static final Pattern OPAQUE = Pattern.compile(
            "(?im)(?:^[ \\t]*+|body=)(?:(?:Content-Type|c)\\s*+:\\s*+[\\w.+-]++\\s*+/\\s*+[\\w.+-]{0,60}mikey"
                    + "|Content-Transfer-Encoding\\s*+:\\s*+(?:base64|quoted-printable)"
                    + "|(?:Content-Encoding|e)[ \\t]*+:\\s*+(?!identity[ \\t]*+$))"
                    + "|(?:^|body=)(--[^\\r\\n]{1,200}+)");

    private static final Pattern BLANK_LINE = Pattern.compile("\\n\\r?\\n");
    private static final Pattern MIKEY_IN_URI = Pattern.compile("(?i)Content-Type=application(?:/|%2F)mikey");
    private static final Pattern BODY_IN_URI = Pattern.compile("(?i)body=([^&\"<>\\s]*+)");
    private static final Pattern HEADER = Pattern.compile("[\\w.-]++[ \\t]*+:");

    private Secrets() {}

    /** A copy of a SIP message, or of anything that came in the place of one. */
    public static byte[] maskedSip(byte[] message) {
        byte[] masked = message.clone();
        String text = new String(message, ISO_8859_1);
        maskOpaqueBodies(new Reading(text, 0, text.length(), masked));
        // Header by header, so that an element that is not closed in one leaves the others legible.
        int from = 0;
        while (from < text.length()) {
            int to = endOfPiece(text, from);
            Optional<Reading> reading = Optional.of(new Reading(text, from, to, masked));
            for (int layer = 0; layer <= MAX_LAYERS && reading.isPresent(); layer++) {
                mask(reading.get());
                reading = reading.get().unescaped();
            }
            from = to;
        }
        return masked;
    }

    /** A copy of a datagram of floor control or call control. */
    public static byte[] maskedDatagram(byte[] datagram) {
        return CallControlKeys.masked(datagram, MASK);
    }

    /** For a text that may quote a message, such as the cause of its refusal. */
    public static String masked(String text) {
        return new String(maskedSip(text.getBytes(UTF_8)), UTF_8);
    }

    /** A line with its folds, if a header follows it; otherwise all the rest. */
    private static int endOfPiece(String text, int from) {
        int end = from;
        do {
            end = text.indexOf('\n', end) + 1;
        } while (end > 0 && (text.startsWith(" ", end) || text.startsWith("\t", end)));
        if (end == 0) {
            return text.length();
        }
        boolean blank = text.substring(from, end).isBlank();
        boolean bodyFollows = text.startsWith("\r\n", end) || text.startsWith("\n", end);
        return !blank
                        && (bodyFollows
                                || HEADER.matcher(text)
                                        .region(end, text.length())
                                        .lookingAt())
                ? end
                : text.length();
    }

    private static void mask(Reading reading) {
        String lower = reading.text.toLowerCase(Locale.ROOT);
        for (Rule rule : RULES) {
            if (rule.hints().stream().anyMatch(lower::contains)) {
                rule.pattern()
                        .matcher(reading.text)
                        .results()
                        .forEach(found ->
                                reading.maskWords(found.start(found.groupCount()), found.end(found.groupCount())));
            }
        }
        SRTP_KEY.matcher(reading.text).results().forEach(key -> reading.fill(key.start(1), key.end(1), (byte) 'x'));
        SecretElements.mask(reading);
        maskOpaqueBodies(reading);
        if (MIKEY_IN_URI.matcher(reading.text).find()) {
            BODY_IN_URI.matcher(reading.text).results().forEach(body -> reading.maskAll(body.start(1), body.end(1)));
        }
    }

    /** Such a body ends at the delimiter that began its part (RFC 2046 5.1.1), or else with the message. */
    private static void maskOpaqueBodies(Reading reading) {
        String text = reading.text;
        Matcher line = OPAQUE.matcher(text);
        Matcher blank = BLANK_LINE.matcher(text);
        String delimiter = "";
        int at = 0;
        while (line.find(at)) {
            at = line.end();
            if (line.group(1) != null) {
                delimiter = line.group(1).strip();
            } else if (blank.find(at)) {
                at = delimiter.isEmpty() ? text.length() : reading.next("\n" + delimiter, blank.end());
                boolean crlf = at < text.length() && at > blank.end() && text.charAt(at - 1) == '\r';
                reading.maskAll(blank.end(), crlf ? at - 1 : at);
            } else {
                return;
            }
        }
    }
}
