package org.mcptt.lab.sip;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.MalformedException;

/** Cuts a byte stream into SIP messages by their Content-Length (RFC 3261 18.3). */
final class StreamFramer {
    static final int MAX_MESSAGE_BYTES = 1 << 20;

    private static final Pattern LENGTH = Pattern.compile("(?i)\\r\\n(?:Content-Length|l)[ \\t]*:\\s*(\\d{1,9})");

    /** One character for each byte. */
    private final StringBuilder pending = new StringBuilder();

    /** Takes more of the stream, and returns the messages that it completes. */
    List<byte[]> accept(byte[] bytes) {
        pending.append(new String(bytes, StandardCharsets.ISO_8859_1));
        List<byte[]> messages = new ArrayList<>();
        for (int end = endOfMessage(); end > 0; end = endOfMessage()) {
            messages.add(pending.substring(0, end).getBytes(StandardCharsets.ISO_8859_1));
            pending.delete(0, end);
        }
        if (pending.length() > MAX_MESSAGE_BYTES) {
            pending.setLength(0);
            throw new MalformedException("a SIP message is longer than " + MAX_MESSAGE_BYTES + " bytes");
        }
        return messages;
    }

    /** Zero while the first message is incomplete. */
    private int endOfMessage() {
        // RFC 5626 3.5.1: line ends between messages are keep-alives.
        while (!pending.isEmpty() && (pending.charAt(0) == '\r' || pending.charAt(0) == '\n')) {
            pending.deleteCharAt(0);
        }
        int blankLine = pending.indexOf("\r\n\r\n");
        if (blankLine < 0) {
            return 0;
        }
        Matcher length = LENGTH.matcher(pending).region(0, blankLine);
        int end = blankLine + 4 + (length.find() ? Integer.parseInt(length.group(1)) : 0);
        return end <= pending.length() ? end : 0;
    }
}
