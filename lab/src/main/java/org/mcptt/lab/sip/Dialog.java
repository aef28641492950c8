package org.mcptt.lab.sip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mcptt.protocol.refer.DialogId;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** What one side of a dialog needs to make its requests (RFC 3261 12). */
public final class Dialog {
    private final String callId;
    private final String local;
    private final String remote;
    private final List<String> routeSet;
    private String remoteTarget;
    private long sequence;

    private Dialog(SipMessage fromPeer, String local, String remote, List<String> routeSet, long sequence) {
        this.callId = Messages.callId(fromPeer);
        this.local = local;
        this.remote = remote;
        this.routeSet = routeSet;
        this.remoteTarget =
                HeaderValue.parse(Messages.header(fromPeer, "Contact")).value();
        this.sequence = sequence;
    }

    /** The dialog that a response to our request makes. */
    public static Dialog asClient(SipMessage response) {
        List<String> routes = new ArrayList<>(response.headers().list("Record-Route"));
        Collections.reverse(routes);
        return new Dialog(
                response,
                Messages.header(response, "From"),
                Messages.header(response, "To"),
                routes,
                Messages.sequence(response));
    }

    /** The dialog that our response to a request makes. */
    public static Dialog asServer(ServerTransaction transaction) {
        SipMessage request = transaction.request();
        return new Dialog(
                request,
                transaction.to(),
                Messages.header(request, "From"),
                request.headers().list("Record-Route"),
                0);
    }

    /** The peer's Contact. In an MCPTT call it is the session identity. */
    public synchronized String remoteTarget() {
        return remoteTarget;
    }

    public DialogId id() {
        return new DialogId(callId, tagOf(local), tagOf(remote));
    }

    private static String tagOf(String party) {
        return HeaderValue.parse(party).parameter("tag").orElse("");
    }

    /** Follows the Contact of a target refresh, or of the 2xx that confirms an early dialog. */
    public synchronized void refreshTarget(SipMessage fromPeer) {
        fromPeer.headers().value("Contact").ifPresent(contact -> remoteTarget = contact.value());
    }

    public synchronized Request request(String method) {
        return request(method, ++sequence);
    }

    /** The ACK of a 2xx. */
    public synchronized Request ack(SipMessage response) {
        return request("ACK", Messages.sequence(response));
    }

    private Request request(String method, long number) {
        SipHeaders headers = SipHeaders.EMPTY
                .with("Max-Forwards", "70")
                .with("From", local)
                .with("To", remote)
                .with("Call-ID", callId)
                .with("CSeq", number + " " + method);
        for (String route : routeSet) {
            headers = headers.with("Route", route);
        }
        return new Request(method, remoteTarget, headers, Bodies.NONE);
    }
}
