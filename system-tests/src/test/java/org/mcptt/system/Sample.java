package org.mcptt.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.UserAgent;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;

/**
 * Another implementation's message, changed only as far as a replay needs: every address and media port in it becomes
 * one of the test's own.
 */
record Sample(String head, String body) {
    private static final Pattern ADDRESS = Pattern.compile("(127\\.0\\.0\\.1|localhost)(:\\d+)?");
    private static final Pattern BLANK_LINE = Pattern.compile("\r?\n\r?\n");

    static Sample of(String name) {
        String[] halves = BLANK_LINE.split(new String(ReferenceFiles.sample(name), ISO_8859_1), 2);
        return new Sample(halves[0].strip().replaceAll("\r?\n", "\r\n"), halves.length == 2 ? halves[1] : "");
    }

    Sample replace(String text, String replacement) {
        return new Sample(head.replace(text, replacement), body.replace(text, replacement));
    }

    Sample withRequestUri(Object uri) {
        return new Sample(head.replaceFirst(" \\S+ ", Matcher.quoteReplacement(" " + uri + " ")), body);
    }

    /** As the IMS core would pass it on, having authenticated its From. */
    Sample asserted() {
        String from = HeaderValue.parse(Messages.header(SipMessage.parse(head.getBytes(ISO_8859_1)), "From"))
                .value();
        return new Sample(head + "\r\nP-Asserted-Identity: <" + from + ">", body);
    }

    Sample withMedia(int speechPort, int floorPort) {
        return new Sample(head, withPorts(body, speechPort, floorPort));
    }

    static String withPorts(String sdp, int speechPort, int floorPort) {
        return sdp.replaceAll("(m=audio |a=rtcp:)\\d+", "$1" + speechPort)
                .replaceAll("m=application \\d+", "m=application " + floorPort);
    }

    /** The bytes to send. The Call-ID, which names the sender's address, differs from one agent to the next. */
    byte[] from(UserAgent agent) {
        String newBody = body.startsWith("REGISTER ") ? ADDRESS.matcher(body).replaceAll(agent.hostPort()) : body;
        String newHead = ADDRESS.matcher(head)
                .replaceAll(agent.hostPort())
                .replaceAll("(?i);transport=tls", ";transport=tcp")
                .replaceFirst("(?m)^Via: .*", "Via: " + agent.newVia())
                .replaceFirst("(?m)^(Content-Length: *)\\d+", "$1" + newBody.length());
        return (newHead + "\r\n\r\n" + newBody).getBytes(ISO_8859_1);
    }
}
