package org.mcptt.sip.host;

import gov.nist.javax.sip.header.RSeq;
import gov.nist.javax.sip.message.SIPResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.servlet.sip.Rel100Exception;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.transport.Replies;
import org.mcptt.sip.usage.Source;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;

/** A request that has a transaction, and the means to answer it. Use it on its session's lane. */
public final class ServerExchange {
    private final HostedSession session;
    private final Arrival arrival;
    private final SipServletRequestImpl request;
    private final long sequence;
    private final Container container;
    private boolean answered;

    ServerExchange(
            Container container, HostedSession session, Arrival arrival, SipServletRequestImpl request, long sequence) {
        this.container = container;
        this.session = session;
        this.arrival = arrival;
        this.request = request;
        this.sequence = sequence;
    }

    public HostedSession session() {
        return session;
    }

    public SipMessage message() {
        return arrival.message();
    }

    public Source source() {
        return arrival.source();
    }

    /** The number in CSeq. */
    public long sequence() {
        return sequence;
    }

    /** Whether it has had its final response. Any further one is ignored. */
    public boolean isAnswered() {
        return answered;
    }

    public void respond(int status) {
        respond(status, SipHeaders.EMPTY, Bodies.NONE);
    }

    public void respond(int status, SipHeaders headers, Bodies bodies) {
        send(status, "", headers, bodies);
    }

    public void refuse(Refusal refusal) {
        refuse(refusal, null, "");
    }

    /** With what only the operator is told. */
    public void refuse(Refusal refusal, @Nullable Identity user, String reason) {
        if (!answered) {
            container.tally().refused(arrival, refusal, user, reason);
            send(
                    refusal.status(),
                    Printable.of(refusal.reason()),
                    refusal.headers().with(container.replies().warnings(refusal.warnings())),
                    refusal.info() == null
                            ? Bodies.NONE
                            : Bodies.of(refusal.info().toPart()));
        }
    }

    /** Sends a provisional response until it is acknowledged (RFC 3262 3), and returns its RSeq. */
    public long respondReliably(int status, SipHeaders headers) {
        SipServletResponseImpl response = build(status, "", headers, Bodies.NONE);
        try {
            response.sendReliably();
        } catch (Rel100Exception e) {
            throw new IllegalStateException("the request did not ask for reliable responses", e);
        }
        session.own(response.getDialog());
        return ((RSeq) response.getMessage().getHeader(RSeq.NAME)).getSeqNumber();
    }

    private void send(int status, String reason, SipHeaders headers, Bodies bodies) {
        if (answered) {
            return;
        }
        SipServletResponseImpl response = build(status, reason, headers, bodies);
        answered = status >= 200;
        try {
            response.send();
        } catch (IOException e) {
            throw new UncheckedIOException("the network never refuses a message at once", e);
        }
        session.own(response.getDialog());
    }

    private SipServletResponseImpl build(int status, String reason, SipHeaders headers, Bodies bodies) {
        SipServletResponseImpl response = (SipServletResponseImpl)
                request.createResponse(status, reason.isBlank() ? Replies.reasonPhrase(status) : reason);
        SIPResponse message = (SIPResponse) response.getMessage();
        if (status > 100 && message.getToTag() == null) {
            // The engine tags no status above 606.
            message.setToTag(session.localTag());
        }
        SipHeaders vector = status > 100 ? container.replies().charging().answering(arrival) : SipHeaders.EMPTY;
        EngineHeaders.fill(message, headers.with(vector), bodies);
        return response;
    }
}
