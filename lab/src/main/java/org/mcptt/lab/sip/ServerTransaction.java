package org.mcptt.lab.sip;

import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** A request that was received, and its responses (RFC 3261 17.2). */
public final class ServerTransaction {
    private final UserAgent agent;
    private final SipMessage request;
    private final Link link;
    private final String to;
    private final Retransmission retransmission;
    private byte @Nullable [] lastResponse;
    private boolean completed;
    private Runnable onCancel = () -> {};

    ServerTransaction(UserAgent agent, SipMessage request, Link link) {
        this.agent = agent;
        this.request = request;
        this.link = link;
        this.to = Messages.header(request, "To") + (Messages.hasToTag(request) ? "" : ";tag=" + Tokens.next());
        this.retransmission = new Retransmission(agent.loop());
    }

    public SipMessage request() {
        return request;
    }

    /** What to do when the INVITE has been cancelled, and so answered with 487. */
    public void onCancel(Runnable action) {
        onCancel = action;
    }

    public void respond(int status, String reason) {
        respond(status, reason, SipHeaders.EMPTY, Bodies.NONE);
    }

    /** Does nothing once there has been a final response. */
    public void respond(int status, String reason, SipHeaders more, Bodies bodies) {
        SipHeaders headers = request.headers()
                .only("Via", "Record-Route", "From", "Call-ID", "CSeq")
                .with("To", to)
                .with(more);
        byte[] response = SipMessage.of("SIP/2.0 " + status + " " + reason, headers, bodies)
                .toBytes();
        agent.loop().perform(() -> {
            if (completed) {
                return;
            }
            lastResponse = response;
            link.send(response);
            if (status >= 200) {
                completed = true;
                agent.forgetLater(this);
                // RFC 3261 13.3.1.4: a 2xx is repeated on any transport.
                if (request.method().equals("INVITE") && (status < 300 || !link.isReliable())) {
                    retransmission.start(link, response);
                    agent.expectAck(this);
                }
            }
        });
    }

    /** The To of the responses, with its tag. */
    String to() {
        return to;
    }

    void repeated() {
        if (lastResponse != null) {
            link.send(lastResponse);
        }
    }

    void cancelled() {
        if (!completed) {
            respond(487, "Request Terminated");
            onCancel.run();
        }
    }

    void stop() {
        retransmission.stop();
    }
}
