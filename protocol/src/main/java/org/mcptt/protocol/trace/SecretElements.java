package org.mcptt.protocol.trace;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks the XML elements that hold access tokens and keys. The XML need not be well formed. */
final class SecretElements {
    /** The token of mcptt-info, the group keys (TS 24.481 7.7), and what XML encryption wraps. */
    private static final Pattern START =
            Pattern.compile("(?i)<(?:[^\\s<>/:]++:)?[\\w.-]{0,40}(?:token|gktps?|CipherValue)(?=[\\s/>])");

    private static final Pattern HARMLESS_ATTRIBUTE = Pattern.compile(
            "(?i)\\s(?:xmlns(?::[\\w.-]++)?|type|id|activationtime|temporary-MCPTT-group-ID)\\s*+=\\s*+$");
    private static final Map<String, String> UNPARSED = Map.of("<![CDATA[", "]]>", "<!--", "-->", "<?", "?>");

    private SecretElements() {}

    static void mask(Reading reading) {
        Matcher start = START.matcher(reading.text);
        int at = 0;
        while (start.find(at)) {
            at = element(reading, start.start());
        }
    }

    /** Returns where it ends. One that is never closed runs to the end. */
    private static int element(Reading reading, int start) {
        String text = reading.text;
        int depth = 0;
        int at = start;
        do {
            int from = at;
            Optional<Map.Entry<String, String>> unparsed = UNPARSED.entrySet().stream()
                    .filter(marks -> text.startsWith(marks.getKey(), from))
                    .findFirst();
            if (unparsed.isPresent()) {
                int inside = from + unparsed.get().getKey().length();
                int end = reading.next(unparsed.get().getValue(), inside);
                reading.maskWords(inside, end);
                at = Math.min(text.length(), end + unparsed.get().getValue().length());
            } else if (text.charAt(from) == '<') {
                at = tag(reading, from);
                if (text.startsWith("</", from)) {
                    depth--;
                } else if (!text.startsWith("/>", at - 2)) {
                    depth++;
                }
            } else {
                at = reading.next("<", from);
                reading.maskWords(from, at);
            }
        } while (depth > 0 && at < text.length());
        return at;
    }

    /** Masks the values of attributes, and returns where the tag ends. */
    private static int tag(Reading reading, int start) {
        String text = reading.text;
        int attribute = start;
        int at = start;
        while (at < text.length() && text.charAt(at) != '>') {
            char letter = text.charAt(at++);
            if (letter == '"' || letter == '\'') {
                int end = reading.next(String.valueOf(letter), at);
                String value = text.substring(at, end);
                if (value.contains("<")
                        || !HARMLESS_ATTRIBUTE
                                .matcher(text)
                                .region(attribute, at - 1)
                                .find()) {
                    reading.maskWords(at, end);
                }
                at = end + 1;
                attribute = at;
            }
        }
        return Math.min(text.length(), at + 1);
    }
}
