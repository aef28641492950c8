package org.mcptt.sip.host;

import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import java.io.IOException;
import java.util.Optional;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.usage.Clue;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;

/** A request of this server's, from its sending to its outcome. Use it on its session's lane. */
public final class ClientExchange implements Pending {

    private final Container container;
    private final HostedSession session;
    private final SipServletRequestImpl request;
    private final SIPRequest message;
    private final String id;
    private final Optional<String> contact;
    private Outcome outcome;
    private @Nullable SIPClientTransaction transaction;
    private Timeout deadline = Timeout.NONE;
    private boolean proceeding;
    private boolean cancelled;
    private boolean abandoned;
    private boolean finished;

    ClientExchange(Container container, HostedSession session, SipServletRequestImpl request, Outcome outcome) {
        this.container = container;
        this.session = session;
        this.request = request;
        this.outcome = outcome;
        message = (SIPRequest) request.getMessage();
        id = message.getTransactionId();
        contact = Optional.ofNullable(message.getContactHeader()).map(Contact::getValue);
    }

    String id() {
        return id;
    }

    void send() {
        try {
            request.send();
            transaction = (SIPClientTransaction) request.getTransaction();
            session.own(transaction.getDialog());
        } catch (IOException | RuntimeException e) {
            container.tally().failed(e);
            session.lane().execute(() -> unsendable("the engine would not take it"));
        }
    }

    /** Cancels an INVITE, as soon as a provisional response allows (RFC 3261 9.1). The outcome still comes. */
    public void cancel() {
        if (!finished && !cancelled) {
            cancelled = true;
            if (proceeding) {
                sendCancel();
            }
        }
    }

    @Override
    public boolean isHeard() {
        return proceeding;
    }

    @Override
    public void abandon() {
        abandoned = true;
        if (opensDialog()) {
            outcome = Outcome.of(late -> session.send("BYE", SipHeaders.EMPTY, Bodies.NONE, Outcome.IGNORED), no -> {});
            cancel();
        } else {
            outcome = Outcome.IGNORED;
        }
        session.close();
    }

    /** The engine puts its own address into Contact, and adds one even to MESSAGE, which RFC 3428 4 forbids. */
    void restoreContact(SIPRequest outgoing) {
        outgoing.removeHeader("Contact");
        contact.ifPresent(value -> outgoing.addHeader(EngineHeaders.parse("Contact", value)));
    }

    boolean isAbandoned() {
        return abandoned;
    }

    private void sendCancel() {
        limit();
        session.send((SipServletRequestImpl) request.createCancel(), SipHeaders.EMPTY, Bodies.NONE, Outcome.IGNORED);
    }

    /** Waits 64×T1 more at most. An INVITE that is proceeding has no timer otherwise. */
    public void limit() {
        deadline.cancel();
        if (!finished) {
            deadline = session.lane().schedule(session.transactionTime(), this::timedOut);
        }
    }

    boolean isAnsweredBy(SIPResponse response) {
        return answers(response, message);
    }

    /** RFC 3261 17.1.3 asks only for the branch and the method; the engine needs the rest to match too. */
    static boolean answers(SIPResponse response, SIPRequest message) {
        return message.getCallId().equals(response.getCallId())
                && message.getFromTag().equals(response.getFromTag())
                && message.getCSeq().equals(response.getCSeq())
                && (message.getToTag() == null
                        || response.getToTag() == null
                        || message.getToTag().equals(response.getToTag()));
    }

    boolean opensDialog() {
        return message.getMethod().equals("INVITE") && message.getToTag() == null;
    }

    /**
     * Takes a response that the transaction has processed.
     *
     * @param response null if the engine kept it from the servlet, as it does with 100, copies and answers to CANCEL
     */
    void onResponse(Arrival arrival, @Nullable SipServletResponseImpl response) {
        int status = arrival.message().status();
        if (response != null) {
            session.own(response.getDialog());
        }
        if (opensDialog() && status > 100 && status < 300) {
            session.pinIfUntrusted(arrival.source());
        }
        if (status < 200) {
            if (cancelled && !proceeding) {
                sendCancel();
            }
            proceeding = true;
            if (response != null) {
                outcome.provisional(new Response(session, arrival, response));
            }
        } else if (status >= 300) {
            retireAfterTimerD();
            finish(() -> outcome.failure(refusalIn(arrival.message())));
        } else if (response == null) {
            finish(() -> outcome.failure(Refusal.of(502, "the response matches no session")));
        } else {
            finish(() -> succeed(arrival, response));
        }
    }

    private void succeed(Arrival arrival, SipServletResponseImpl response) {
        if (message.getMethod().equals("INVITE")) {
            if (opensDialog()) {
                session.confirm(response.getSipSession(), arrival.tag("To"));
            }
            container.lateAnswers().acknowledge(message, response);
        }
        outcome.success(new Response(session, arrival, response));
    }

    /** The stack's Timer D is never under 32 s, whatever T1 is. */
    private void retireAfterTimerD() {
        if (message.getMethod().equals("INVITE") && transaction != null) {
            session.lane().schedule(session.transactionTime(), terminator(transaction));
        }
    }

    private static Runnable terminator(SIPClientTransaction transaction) {
        return () -> transaction.setState(TransactionState._TERMINATED);
    }

    void timedOut() {
        giveUp(Refusal.of(408, "the " + message.getMethod() + " got no answer"));
    }

    void unsendable(String cause) {
        giveUp(Refusal.of(503, "the " + message.getMethod() + " could not be sent: " + cause));
    }

    private void giveUp(Refusal refusal) {
        if (finished) {
            return;
        }
        new Clue.Decided(
                        session.callId(),
                        Event.of("request-abandoned")
                                .with("method", message.getMethod())
                                .with("target", message.getRequestURI())
                                .with("call-id", session.callId())
                                .refusal(refusal))
                .give();
        if (transaction != null) {
            terminator(transaction).run();
        }
        if (opensDialog()) {
            container.lateAnswers().expect(message);
        }
        finish(() -> outcome.failure(refusal));
    }

    private void finish(Runnable report) {
        finished = true;
        deadline.cancel();
        try {
            report.run();
        } finally {
            session.finished(this);
        }
    }

    static Refusal refusalIn(SipMessage response) {
        McpttInfo info;
        try {
            info = McpttInfo.in(response.bodies()).orElse(null);
        } catch (MalformedException e) {
            info = null;
        }
        String[] statusLine = response.startLine().split(" +", 3);
        return new Refusal(
                response.status(),
                statusLine.length == 3 ? Printable.of(statusLine[2]) : "",
                Warning.in(response.headers()),
                response.headers().only("Retry-After", "Min-Expires", "Min-SE"),
                info);
    }
}
