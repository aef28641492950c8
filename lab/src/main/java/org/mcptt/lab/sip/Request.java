package org.mcptt.lab.sip;

import java.util.function.UnaryOperator;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** A request before the user agent gives it a Via. A script changes one to see what the server makes of it. */
public record Request(String method, String uri, SipHeaders headers, Bodies bodies) {

    /** A request outside any dialog, with a Call-ID and a tag of its own. */
    public static Request initial(String method, String uri, String from, String to) {
        SipHeaders headers = SipHeaders.EMPTY
                .with("Max-Forwards", "70")
                .with("From", "<" + from + ">;tag=" + Tokens.next())
                .with("To", "<" + to + ">")
                .with("Call-ID", Tokens.next())
                .with("CSeq", "1 " + method);
        return new Request(method, uri, headers, Bodies.NONE);
    }

    public Request withUri(String other) {
        return new Request(method, other, headers, bodies);
    }

    /** Sets a header, in place of any with that name. */
    public Request with(String name, String value) {
        return without(name).with(SipHeaders.of(name, value));
    }

    public Request with(SipHeaders more) {
        return new Request(method, uri, headers.with(more), bodies);
    }

    public Request without(String name) {
        return new Request(method, uri, headers.without(name), bodies);
    }

    /** Sets a body part, in place of any of that type. */
    public Request with(BodyPart part) {
        if (bodies.all(part.type()).isEmpty()) {
            return with(bodies.with(part));
        }
        return with(new Bodies(bodies.parts().stream()
                .map(old -> old.type().equals(part.type()) ? part : old)
                .toList()));
    }

    public Request with(Bodies others) {
        return new Request(method, uri, headers, others);
    }

    /** Changes the mcptt-info part, or adds one. */
    public Request withInfo(UnaryOperator<McpttInfo> change) {
        return with(change.apply(McpttInfo.in(bodies).orElse(McpttInfo.EMPTY)).toPart());
    }

    public String callId() {
        return headers.first("Call-ID").orElse("");
    }

    public SipMessage toMessage(String via) {
        return SipMessage.of(
                method + " " + uri + " SIP/2.0", SipHeaders.of("Via", via).with(headers), bodies);
    }
}
