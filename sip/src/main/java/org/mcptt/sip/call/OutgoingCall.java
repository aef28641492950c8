package org.mcptt.sip.call;

import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.host.Addressing;
import org.mcptt.sip.host.ClientExchange;
import org.mcptt.sip.host.HostedSession;
import org.mcptt.sip.host.Outcome;
import org.mcptt.sip.host.Response;
import org.mcptt.sip.host.ServerExchange;
import org.mcptt.sip.host.Usage;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.transport.Lane;

/** An INVITE of this server's, until its final response. To the inviting procedure it is the invitee's leg. */
public final class OutgoingCall extends DialogLeg {
    private static final int MAX_ATTEMPTS = 3;

    private final Invitation invitation;
    private final Addressing addressing;
    private final SipHeaders contact;
    private @Nullable Attempt attempt;
    private Timeout ringing = Timeout.NONE;
    private int attempts;

    public OutgoingCall(Lane lane, CallSettings settings, String nextHop, Invitation invitation, Leg inviter) {
        super(lane, settings);
        this.invitation = invitation;
        addressing = new Addressing(nextHop, invitation.from(), invitation.target());
        contact = settings.contact(invitation.focus());
        party.is(inviter);
    }

    /** Call on the lane, before anything else. */
    public void start(HostedSession session) {
        ringing = lane.scheduleOnClock(CallSettings.MAX_RINGING, () -> {
            party.tellLast(leg -> leg.reject(Refusal.of(408, "nobody answered")));
            releaseEarly();
        });
        send(session);
    }

    private void send(HostedSession session) {
        attempts++;
        attempt = new Attempt(session);
        session.use(attempt);
        try {
            attempt.exchange = session.sendInitial(
                    "INVITE",
                    addressing,
                    contact.with(CallMessages.headersOf(invitation)).with(timer.ask()),
                    CallMessages.bodiesOf(invitation),
                    attempt);
        } catch (MalformedException e) {
            attempt.failure(Refusal.of(503, e.getMessage()));
        }
    }

    @Override
    void releaseEarly() {
        if (attempt != null && attempt.exchange != null) {
            attempt.exchange.cancel();
        }
    }

    @Override
    public void ring(Progress progress) {
        throw new IllegalStateException("the inviter cannot ring");
    }

    @Override
    public void accept(Acceptance acceptance) {
        throw new IllegalStateException("the inviter cannot accept");
    }

    @Override
    public void reject(Refusal refusal) {
        throw new IllegalStateException("the inviter cannot reject");
    }

    /** One INVITE transaction, with the early dialogs of its forks, which are told apart by their To tags. */
    private final class Attempt implements Outcome, Usage {
        private final HostedSession session;
        private final ReliableResponses early = new ReliableResponses();
        private @Nullable ClientExchange exchange;

        Attempt(HostedSession session) {
            this.session = session;
        }

        @Override
        public void provisional(Response response) {
            early.take(response).ifPresent(progress -> party.tell(leg -> leg.ring(progress)));
        }

        @Override
        public void success(Response response) {
            ringing.cancel();
            attempt = null;
            Arrival arrival = response.arrival();
            try {
                Bodies bodies = arrival.message().bodies();
                SessionDescription answer =
                        early.answer(arrival).orElseThrow(() -> new MalformedException("it has no SDP answer"));
                Acceptance acceptance = CallMessages.acceptance(arrival, answer, bodies);
                // Unless the 200 has crossed a CANCEL.
                if (!party.isFinished()) {
                    timer.onAccepted(arrival.headers());
                    established = new EstablishedCall(
                            OutgoingCall.this, session, contact, invitation.offer(), answer, arrival.headers());
                    party.tell(leg -> leg.accept(acceptance));
                    return;
                }
            } catch (MalformedException e) {
                party.tellLast(leg -> leg.reject(Refusal.of(502, "the 200 is unusable: " + e.getMessage())));
            }
            session.send("BYE", SipHeaders.EMPTY, CallMessages.bodiesOfBye(releaseReason), Outcome.IGNORED);
            session.close();
        }

        @Override
        public void failure(Refusal refusal) {
            if (!party.isFinished() && attempts < MAX_ATTEMPTS && timer.lengthenFor(refusal)) {
                send(session);
                return;
            }
            ringing.cancel();
            attempt = null;
            session.close();
            party.tellLast(leg -> leg.reject(refusal));
        }

        @Override
        public void screen(SipMessage request) {
            screenEarly(request, EstablishedCall.GLARE);
            RefusedException.require(!request.method().equals("PRACK"), EstablishedCall.NOTHING_TO_PRACK);
            RefusedException.require(
                    !request.method().equals("BYE"), Refusal.of(403, "an invitee declines with a final response"));
        }

        @Override
        public void onRequest(ServerExchange update) {
            update.respond(200, contact, Bodies.NONE);
        }
    }
}
