package org.mcptt.lab.sip;

import java.util.List;
import java.util.stream.Collectors;
import org.mcptt.lab.net.LabException;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.sip.SipMessage;

/** Reads what transactions and dialogs need from a message. */
public final class Messages {
    private Messages() {}

    public static String header(SipMessage message, String name) {
        return message.headers()
                .first(name)
                .orElseThrow(() -> new MalformedException("no " + name + " in " + message.startLine()));
    }

    public static String callId(SipMessage message) {
        return header(message, "Call-ID");
    }

    public static long sequence(SipMessage message) {
        return Long.parseLong(header(message, "CSeq").replaceFirst("\\s.*", ""));
    }

    public static boolean isSuccess(SipMessage response) {
        return response.status() / 100 == 2;
    }

    /** The MCPTT warning numbers of a response (TS 24.379 4.4.2). */
    public static List<Integer> warnings(SipMessage response) {
        return Warning.in(response.headers()).stream()
                .flatMap(warning -> warning.code().stream().boxed())
                .toList();
    }

    /** The start line, and any warnings. */
    public static String summary(SipMessage message) {
        return message.startLine().replaceAll("^SIP/2.0 | SIP/2.0$", "")
                + Warning.in(message.headers()).stream()
                        .map(warning -> " \"" + warning.text() + "\"")
                        .collect(Collectors.joining());
    }

    /** Returns a 2xx response, and fails the script for any other. */
    public static SipMessage requireSuccess(String party, SipMessage response) {
        if (!isSuccess(response)) {
            throw new LabException(party + "'s " + response.method() + " got " + summary(response));
        }
        return response;
    }

    static boolean hasToTag(SipMessage message) {
        return message.headers().value("To").filter(to -> to.has("tag")).isPresent();
    }

    /** RFC 3261 17.1.3 and 17.2.3: the top Via's branch and the method. */
    static String transactionKey(SipMessage message, String method) {
        return message.headers()
                        .value("Via")
                        .flatMap(via -> via.parameter("branch"))
                        .orElse("") + " " + method;
    }
}
