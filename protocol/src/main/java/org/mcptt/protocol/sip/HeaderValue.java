package org.mcptt.protocol.sip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * One value of a header with its parameters, such as {@code "Al" <sip:al@example.org;gr>;tag=1} or
 * {@code presence;id=2}.
 *
 * @param value what stands before the parameters; for an address, the URI inside the angle brackets
 * @param parameters by lower-case name, unquoted; a flag has the empty string
 */
public record HeaderValue(String value, Map<String, String> parameters) {

    public static HeaderValue parse(String text) {
        List<String> pieces = split(text, ';');
        Map<String, String> parameters = new LinkedHashMap<>();
        for (int i = 1; i < pieces.size(); i++) {
            String[] pair = pieces.get(i).split("=", 2);
            parameters.putIfAbsent(
                    pair[0].strip().toLowerCase(Locale.ROOT), pair.length == 2 ? unquote(pair[1].strip()) : "");
        }
        String value = pieces.isEmpty() ? "" : pieces.get(0);
        int open = value.lastIndexOf('<');
        if (open >= 0 && value.endsWith(">")) {
            value = value.substring(open + 1, value.length() - 1).strip();
        }
        return new HeaderValue(value, Collections.unmodifiableMap(parameters));
    }

    public Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name.toLowerCase(Locale.ROOT)));
    }

    public boolean has(String name) {
        return parameter(name).isPresent();
    }

    /** Splits at a separator that stands outside quotes and angle brackets; empty pieces are dropped. */
    static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>();
        boolean quoted = false;
        boolean bracketed = false;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quoted && c == '\\') {
                i++;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted && (c == '<' || c == '>')) {
                bracketed = c == '<';
            } else if (!quoted && !bracketed && c == separator) {
                pieces.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        pieces.add(text.substring(start).strip());
        pieces.removeIf(String::isEmpty);
        return pieces;
    }

    public static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    public static String unquote(String text) {
        boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1") : text;
    }
}
