package org.mcptt.participating.preestablished;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.media.preestablished.CallControl;
import org.mcptt.media.preestablished.Splice;
import org.mcptt.participating.call.SessionIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcReason;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.call.CallMessages;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.Source;

/** A call that the client has asked for by REFER. Its outcome reaches the client as Connect or as Disconnect. */
final class ReferredCall extends SessionCall {
    /** RFC 4488: no NOTIFY follows. */
    static final SipHeaders NO_SUBSCRIPTION = SipHeaders.of("Refer-Sub", "false", "Supported", "norefersub");

    /** How long a word of the controlling function's is waited for, where it belongs in what the client is told next. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final ReferredInvite invite;
    private final SipHeaders referHeaders;
    private final Source source;
    private @Nullable IncomingRequest unanswered;
    private @Nullable Update confirmation;
    private Timeout waiting = Timeout.NONE;

    ReferredCall(Session session, Splice splice, IncomingRequest refer, ReferredInvite invite) {
        // Until the call has an identity, Disconnect names the session.
        super(session, splice, McpcField.SessionIdentity.of(invite.type(), session.identity()));
        this.invite = invite;
        referHeaders = refer.request().headers();
        source = refer.request().source();
        unanswered = refer;
        note(invite.info());
    }

    /**
     * Takes the session, and starts the call.
     *
     * @param terms the client's for this call
     * @param originate the procedure of a call on demand, whose checks have run by the end of the mailbox tasks it posts
     */
    void start(Identity from, SessionDescription terms, Consumer<IncomingInvite> originate) {
        session.take(this, SessionService.Event.REFER);
        RefusedException.guard(
                () -> originate.accept(new AsInvite(invite.toRequest(from, splice.offer(terms)))), this::reject);
        session.mailbox().execute(this::checked);
    }

    /**
     * A client takes the 200 for the grant of its emergency (10.1.2.2.2.1), and Disconnect cannot hold the body of a
     * refusal or a redirection. So a REFER that may get one waits for the controlling function's checks too.
     */
    private void checked() {
        if (isOver()) {
            return;
        }
        invite.offer().ifPresent(session.media()::move);
        if (invite.info().isUrgent() || invite.info().is(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND)) {
            waiting = session.mailbox().schedule(PATIENCE, this::acceptRefer);
        } else {
            acceptRefer();
        }
    }

    @Override
    SipHeaders refer() {
        return referHeaders;
    }

    private void acceptRefer() {
        answerRefer(refer -> refer.accept(
                invite.type() == SessionType.AMBIENT_LISTENING
                        ? NO_SUBSCRIPTION.with(Mcptt.AMBIENT_RELEASE)
                        : NO_SUBSCRIPTION,
                Bodies.NONE));
    }

    private void answerRefer(Consumer<IncomingRequest> answer) {
        IncomingRequest refer = unanswered;
        unanswered = null;
        if (refer != null) {
            waiting.cancel();
            answer.accept(refer);
        }
    }

    @Override
    public void ring(Progress progress) {
        acceptRefer();
    }

    /** TS 24.380 9.3.2.4.10. */
    @Override
    public void accept(Acceptance acceptance) {
        if (isOver()) {
            return;
        }
        acceptRefer();
        up = true;
        Identity focus = Objects.requireNonNullElse(acceptance.focus(), session.identity());
        new Clue.Accepted(session.dialog().id().callId(), focus).give();
        name = McpcField.SessionIdentity.of(invite.type(), focus);
        RefusedException.guard(
                () -> {
                    splice.answered(acceptance.answer());
                    connect(message -> message.withWarning(acceptance.warnings())
                            .withAny(
                                    McpcField.INVITED_USER,
                                    acceptance
                                            .info()
                                            .get(Parameter.CALLED_PARTY_ID)
                                            .map(Identity::toString)));
                    confirm(acceptance);
                },
                refusal -> end(
                        disconnecting(message -> message.withWarning(refusal.warnings())),
                        Leg::release,
                        refusal,
                        false));
    }

    /** The re-INVITE at the end of 11.1.1.2.2.1, with the priority of the call and the other party's key. */
    private void confirm(Acceptance acceptance) {
        keys = KeyManagement.in(acceptance.answer());
        boolean urgent = acceptance.info().isUrgent();
        if (!urgent && keys.equals(KeyManagement.NONE)) {
            return;
        }
        McpttInfo info = acceptance
                .info()
                .withAll(Parameter.CALLING_GROUP_ID, invite.info().all(Parameter.REQUEST_URI));
        SipHeaders quiet = invite.type() == SessionType.AMBIENT_LISTENING ? Mcptt.NULL_ALERT : SipHeaders.EMPTY;
        confirmation = new Update(null, info, urgent ? invite.headers().only("Resource-Priority") : quiet);
        // With no alert-ind the client would take its alert for granted, and the INFO may say otherwise.
        if (acceptance.warnings().contains(WarningCode.INFO_PENDING.warning())) {
            waiting = session.mailbox().schedule(PATIENCE, () -> sendConfirmation(McpttInfo.EMPTY));
        } else {
            sendConfirmation(McpttInfo.EMPTY);
        }
    }

    private void sendConfirmation(McpttInfo more) {
        Update due = confirmation;
        confirmation = null;
        if (due != null) {
            waiting.cancel();
            if (!isOver()) {
                brief(new Update(null, due.info().with(more), due.headers()));
            }
        }
    }

    @Override
    public void inform(McpttInfo info) {
        if (info.hasIndicators()) {
            sendConfirmation(info);
        }
        super.inform(info);
    }

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        sendConfirmation(McpttInfo.EMPTY);
        super.update(update, reply);
    }

    /** A refusal is the REFER's if that has no answer yet, and otherwise Disconnect (9.3.2.4.11). */
    @Override
    public void reject(Refusal refusal) {
        if (unanswered != null) {
            finish(CallControl::vacate);
            // To a REFER within the dialog, either status would end the session (RFC 3261 12.2.1.2).
            boolean fatal = refusal.status() == 408 || refusal.status() == 481;
            answerRefer(refer -> refer.refuse(
                    fatal ? new Refusal(480, "", refusal.warnings(), refusal.headers(), refusal.info()) : refusal));
            return;
        }
        if (!isOver()) {
            new Clue.Refused("REFER", referHeaders, new byte[0], source, refusal, session.user(), "").give();
        }
        if (refusal.info() != null) {
            super.inform(refusal.info());
        }
        List<Warning> warnings = refusal.warnings().isEmpty()
                ? List.of(new Warning("the call has failed with status " + refusal.status()))
                : refusal.warnings();
        finish(disconnecting(message -> message.withWarning(warnings)
                .withAny(
                        McpcField.REASON_CAUSE,
                        Optional.of(McpcReason.CAUSE_BUSY)
                                .filter(busy -> refusal.status() == 486 || refusal.status() == 600))));
    }

    @Override
    boolean isWith(Identity party) {
        return invite.isTo(party) && !SessionIdentities.isSession(party);
    }

    @Override
    void released(Optional<ReleaseReason> reason) {
        acceptRefer();
        super.released(reason);
    }

    @Override
    void fail(Refusal refusal, boolean unasked) {
        answerRefer(refer -> refer.refuse(Refusal.of(487)));
        far.abandon();
    }

    private final class AsInvite implements IncomingInvite {
        private final Request request;

        AsInvite(Request request) {
            this.request = request;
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
            far = invitee.apply(ReferredCall.this);
        }

        @Override
        public void refuse(Refusal refusal) {
            reject(refusal);
        }
    }
}
