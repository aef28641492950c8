package org.mcptt.protocol.trace;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Part of a message with some layers of escapes undone. It knows which bytes each of its characters stands for. */
final class Reading {
    /** Those of URIs and of XML. Leaving out NUL makes UTF-16 and UTF-32 read as ASCII. */
    private static final Pattern ESCAPE = Pattern.compile(
            "%(\\p{XDigit}{2})|&#[xX]0*+(\\p{XDigit}{1,2});|&#0*+(\\d{1,3});|&(lt|gt|amp|quot|apos);|\\x00++");

    private static final Map<String, Character> ENTITIES =
            Map.of("lt", '<', "gt", '>', "amp", '&', "quot", '"', "apos", '\'');

    final String text;
    private final byte[] target;

    /** Where each character starts in the message, and where the last one ends. */
    private final int[] offsets;

    /** The message has one character for each byte of the target, in which the masks are put. */
    Reading(String message, int from, int to, byte[] target) {
        this(message.substring(from, to), IntStream.rangeClosed(from, to).toArray(), target);
    }

    private Reading(String text, int[] offsets, byte[] target) {
        this.text = text;
        this.offsets = offsets;
        this.target = target;
    }

    /** With one more layer undone; absent if there is none. */
    Optional<Reading> unescaped() {
        Matcher escape = ESCAPE.matcher(text);
        if (!escape.find()) {
            return Optional.empty();
        }
        StringBuilder plain = new StringBuilder();
        int[] starts = new int[offsets.length];
        int at = 0;
        do {
            System.arraycopy(offsets, at, starts, plain.length(), escape.start() - at + 1);
            plain.append(text, at, escape.start()).append(meaning(escape));
            at = escape.end();
        } while (escape.find());
        System.arraycopy(offsets, at, starts, plain.length(), offsets.length - at);
        return Optional.of(new Reading(
                plain.append(text, at, text.length()).toString(), Arrays.copyOf(starts, plain.length() + 1), target));
    }

    private static String meaning(Matcher escape) {
        String hex = escape.group(1) == null ? escape.group(2) : escape.group(1);
        if (hex != null) {
            return Character.toString(Integer.parseInt(hex, 16));
        }
        if (escape.group(3) != null) {
            return Character.toString(Integer.parseInt(escape.group(3)));
        }
        return escape.group(4) == null ? "" : String.valueOf(ENTITIES.get(escape.group(4)));
    }

    /** Masks all but white space, so that lines and folds stay as they are. */
    void maskWords(int from, int to) {
        for (int i = from; i < to; i++) {
            if (" \t\r\n".indexOf(text.charAt(i)) < 0) {
                maskAll(i, i + 1);
            }
        }
    }

    void maskAll(int from, int to) {
        fill(from, to, Secrets.MASK);
    }

    void fill(int from, int to, byte mask) {
        Arrays.fill(target, offsets[from], offsets[to], mask);
    }

    /** Where a text next starts, or else the end. */
    int next(String wanted, int from) {
        int at = text.indexOf(wanted, from);
        return at < 0 ? text.length() : at;
    }
}
