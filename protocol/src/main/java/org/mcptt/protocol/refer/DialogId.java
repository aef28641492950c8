package org.mcptt.protocol.refer;

import java.util.Optional;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;

/** A dialog, as one of its two sides knows it (RFC 3261 12). */
public record DialogId(String callId, String localTag, String remoteTag) {
    /** The dialog in Target-Dialog (RFC 4538), if the request has that header. */
    public static Optional<DialogId> targetOf(SipHeaders headers) {
        return headers.first("Target-Dialog").map(line -> read(line, "local-tag", "remote-tag"));
    }

    /** The dialog in Replaces, as the receiver of the request knows it (RFC 3891 3). */
    public static Optional<DialogId> replacedBy(SipHeaders headers) {
        return headers.first("Replaces").map(line -> read(line, "to-tag", "from-tag"));
    }

    /** A Call-ID may hold quotes and angle brackets, so it is cut off before the parameters are read. */
    private static DialogId read(String line, String local, String remote) {
        String[] sides = line.split(";", 2);
        HeaderValue tags = HeaderValue.parse("tags;" + (sides.length == 2 ? sides[1] : ""));
        return new DialogId(
                sides[0].strip(),
                tags.parameter(local).orElse(""),
                tags.parameter(remote).orElse(""));
    }

    /** As the other side knows it. */
    public DialogId reversed() {
        return new DialogId(callId, remoteTag, localTag);
    }

    /** For a request to the other side. Its tags are those that the receiver sees (RFC 4538 4). */
    public SipHeaders targetDialog() {
        return SipHeaders.of("Target-Dialog", callId + ";local-tag=" + remoteTag + ";remote-tag=" + localTag);
    }

    /** For an INVITE to the other side, which matches to-tag with its own tag (RFC 3891 3). */
    public SipHeaders replaces() {
        return SipHeaders.of("Replaces", callId + ";to-tag=" + remoteTag + ";from-tag=" + localTag);
    }
}
