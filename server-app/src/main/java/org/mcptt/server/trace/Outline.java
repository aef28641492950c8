package org.mcptt.server.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * As much of a SIP message as filing it needs, read in one pass over its head. Anything has one, however malformed.
 *
 * @param status 0 for a request
 * @param sequence the number in CSeq
 * @param method that in CSeq
 */
record Outline(int status, boolean ack, String callId, String sequence, String method) {
    private static final int MAX_VALUE = 255;
    private static final Pattern STATUS = Pattern.compile("(?i)SIP/2\\.0 +(\\d{3})");
    private static final Pattern CSEQ = Pattern.compile("0*(\\d{1,10})\\s+(\\S{1,32})");

    static Outline of(byte[] message) {
        int at = 0;
        while (at < message.length && Character.isWhitespace(message[at])) {
            at++;
        }
        int end = endOfLine(message, at);
        String start = new String(message, at, Math.min(end - at, MAX_VALUE), UTF_8);
        String callId = "";
        String cseq = "";
        while (end + 1 < message.length && (callId.isEmpty() || cseq.isEmpty())) {
            at = end + 1;
            end = endOfLine(message, at);
            int first = message[at] | 0x20;
            if (end - at <= 1) {
                break;
            }
            if (first == 'c' || first == 'i') {
                String[] field = new String(message, at, end - at, UTF_8).split(":", 2);
                String name = field.length == 2 ? SipHeaders.fullName(field[0].strip()) : "";
                if (callId.isEmpty() && name.equalsIgnoreCase("Call-ID")) {
                    callId = field[1].strip();
                } else if (cseq.isEmpty() && name.equalsIgnoreCase("CSeq")) {
                    cseq = field[1].strip();
                }
            }
        }
        Matcher status = STATUS.matcher(start);
        return of(status.lookingAt() ? Integer.parseInt(status.group(1)) : 0, start.startsWith("ACK "), callId, cseq);
    }

    /** That of the request with these headers. */
    static Outline of(SipHeaders request) {
        return of(
                0,
                false,
                request.first("Call-ID").orElse(""),
                request.first("CSeq").orElse(""));
    }

    private static Outline of(int status, boolean ack, String callId, String cseq) {
        Matcher parts = CSEQ.matcher(cseq);
        boolean read = parts.matches();
        return new Outline(
                status,
                ack,
                callId.substring(0, Math.min(callId.length(), MAX_VALUE)),
                read ? parts.group(1) : "",
                read ? parts.group(2) : "");
    }

    /** Folds are part of their line. */
    private static int endOfLine(byte[] message, int from) {
        int at = from;
        while (at < message.length && (message[at] != '\n' || (at > from + 1 && isFold(message, at + 1)))) {
            at++;
        }
        return at;
    }

    private static boolean isFold(byte[] message, int at) {
        return at < message.length && (message[at] == ' ' || message[at] == '\t');
    }

    boolean isRequest() {
        return status == 0;
    }

    boolean opensDialog() {
        return method.equals("INVITE") || method.equals("SUBSCRIBE");
    }

    String dialogName() {
        return Names.dialog(callId);
    }

    /** An ACK or a CANCEL goes with its INVITE. Each side numbers its own requests. */
    String requestName(boolean incoming) {
        String of = method.equals("ACK") || method.equals("CANCEL") ? "INVITE" : method;
        return (incoming ? "in " : "out ") + of + " " + sequence + " " + callId;
    }
}
