package org.mcptt.protocol;

/** Makes a peer's text safe for one line of a log, a header or an error message. */
public final class Printable {
    private static final int MAX_LENGTH = 200;

    private Printable() {}

    /** Control characters become spaces, and anything past 200 characters is cut. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().limit(MAX_LENGTH).forEach(c -> safe.appendCodePoint(breaksLines(c) ? ' ' : c));
        return safe.length() < text.length() ? safe + "..." : safe.toString();
    }

    private static boolean breaksLines(int c) {
        return Character.isISOControl(c) || c == 0x2028 || c == 0x2029;
    }
}
