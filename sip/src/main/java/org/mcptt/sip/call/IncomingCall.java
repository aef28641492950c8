package org.mcptt.sip.call;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.refer.DialogId;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.host.HostedSession;
import org.mcptt.sip.host.ServerExchange;
import org.mcptt.sip.host.Usage;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.SessionDialog;

/** An INVITE from a peer, until its final response. To the invited procedure it is the inviter's leg. */
public final class IncomingCall extends DialogLeg implements IncomingInvite, Usage {
    private final Request request;
    private final ServerExchange invite;
    private final HostedSession session;
    private final DialogId dialogId;
    private final Timeout ringing;

    /** Responses wait here while a reliable one has no PRACK (RFC 3262 3). */
    private final Deque<Runnable> held = new ArrayDeque<>();

    private OptionalLong unacknowledged = OptionalLong.empty();
    private Timeout prackWait = Timeout.NONE;

    /** Takes an INVITE that has passed {@link #check}. */
    public IncomingCall(Request request, ServerExchange invite, CallSettings settings) {
        super(invite.session().lane(), settings);
        this.request = request;
        this.invite = invite;
        session = invite.session();
        dialogId = session.dialogId();
        ringing = lane.scheduleOnClock(CallSettings.MAX_RINGING, () -> fail(Refusal.of(480, "nobody answered")));
        session.use(this);
        // RFC 3261 8.2.6.1.
        invite.respond(100, request.headers().only("Timestamp"), Bodies.NONE);
    }

    /** Throws the refusal of an INVITE that plain SIP does not allow. */
    public static void check(Request invite, CallSettings settings) {
        SessionTimer.check(invite.headers(), settings);
    }

    @Override
    public Request request() {
        return request;
    }

    @Override
    public Invitation invitation() {
        return CallMessages.invitation(request);
    }

    @Override
    public void bind(UnaryOperator<Leg> invitee) {
        Leg named = invitee.apply(this);
        lane.execute(() -> party.is(named));
    }

    @Override
    public SessionDialog dialog() {
        return new HostedSessionDialog(this, dialogId);
    }

    @Override
    public void refuse(Refusal refusal) {
        reject(refusal);
    }

    @Override
    public void reject(Refusal refusal) {
        lane.execute(() -> {
            if (!invite.isAnswered()) {
                party.finish();
                fail(refusal);
            }
        });
    }

    @Override
    public void ring(Progress progress) {
        inTurn(() -> {
            SipHeaders contact = settings.contact(null).with(progress.headers());
            SipHeaders headers = progress.unconfirmed() ? contact.with("P-Answer-State", "Unconfirmed") : contact;
            // Only when the peer insists: waiting for a PRACK delays the call by a round trip.
            if (request.headers().lists("Require", "100rel")) {
                unacknowledged = OptionalLong.of(invite.respondReliably(progress.status(), headers));
                prackWait = lane.schedule(session.transactionTime(), () -> fail(Refusal.of(504, "no PRACK came")));
            } else {
                invite.respond(progress.status(), headers, Bodies.NONE);
            }
        });
    }

    @Override
    public void accept(Acceptance acceptance) {
        inTurn(() -> answer(acceptance));
    }

    private void answer(Acceptance acceptance) {
        SessionDescription offer;
        try {
            offer = SessionDescription.in(request.bodies()).orElse(acceptance.answer());
        } catch (MalformedException e) {
            fail(Refusal.malformed(e));
            return;
        }
        ringing.cancel();
        Identity focus = acceptance.focus();
        if (focus != null) {
            new Clue.Accepted(session.callId(), focus).give();
        }
        SipHeaders contact = settings.contact(focus);
        invite.respond(
                200,
                contact.with(CallMessages.ABILITIES)
                        .with(timer.answer(request.headers()))
                        .with(CallMessages.asserted(acceptance.from()))
                        .with(acceptance.headers())
                        .with(session.warnings(acceptance.warnings())),
                CallMessages.bodies(acceptance.answer(), acceptance.info()));
        established = new EstablishedCall(this, session, contact, acceptance.answer(), offer, request.headers());
        established.awaitAck(invite.sequence());
    }

    @Override
    void inOrder(Runnable command) {
        lane.execute(() -> {
            held.add(command);
            sendHeld();
        });
    }

    private void inTurn(Runnable response) {
        inOrder(() -> {
            if (!invite.isAnswered()) {
                response.run();
            }
        });
    }

    private void sendHeld() {
        while (unacknowledged.isEmpty() && !held.isEmpty()) {
            held.remove().run();
        }
    }

    @Override
    public void screen(SipMessage subsequent) {
        screenEarly(subsequent, offerUnanswered());
        if (subsequent.method().equals("PRACK")) {
            List<String> expected =
                    List.of(String.valueOf(unacknowledged.orElse(-1)), String.valueOf(invite.sequence()), "INVITE");
            RefusedException.require(
                    expected.equals(List.of(
                            subsequent.headers().first("RAck").orElse("").split("\\s+"))),
                    EstablishedCall.NOTHING_TO_PRACK);
        }
    }

    @Override
    public void onRequest(ServerExchange exchange) {
        String method = exchange.message().method();
        exchange.respond(200, method.equals("UPDATE") ? settings.contact(null) : SipHeaders.EMPTY, Bodies.NONE);
        if (method.equals("BYE")) {
            onCancel();
        } else if (method.equals("PRACK")) {
            prackWait.cancel();
            unacknowledged = OptionalLong.empty();
            sendHeld();
        }
    }

    @Override
    public void onCancel() {
        finish(() -> invite.respond(487));
    }

    @Override
    void releaseEarly() {
        fail(Refusal.of(480, "the call has ended"));
    }

    private void fail(Refusal refusal) {
        finish(() -> invite.refuse(refusal));
    }

    private void finish(Runnable finalResponse) {
        ringing.cancel();
        prackWait.cancel();
        session.close();
        party.tellLast(Leg::abandon);
        finalResponse.run();
        unacknowledged = OptionalLong.empty();
        sendHeld();
    }
}
