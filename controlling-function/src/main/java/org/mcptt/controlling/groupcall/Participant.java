package org.mcptt.controlling.groupcall;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;

/** One client's part in a call: its leg, its media, and what the call record says of it. */
final class Participant implements ParticipantLeg.Events {
    private enum State {
        /** It has sent an INVITE that has no answer yet. */
        CALLING,
        /** It has been sent an INVITE that has no answer yet. */
        INVITED,
        JOINED,
        GONE
    }

    private final GroupCall call;
    private final Seat seat;
    private final ParticipantLeg leg;
    private final Mailbox mailbox;
    private final boolean invited;
    private final LegPriority priority;
    private Identity publicIdentity;
    private State state;
    private @Nullable MemberMedia media;
    private Timeout answerTimer = Timeout.NONE;
    private @Nullable Instant joined;
    private @Nullable Instant left;
    private int status;
    private String reason = "";
    private Member rights;

    private Participant(GroupCall call, Seat seat, ParticipantLeg leg, GroupContext context, State state) {
        this.call = call;
        this.seat = seat;
        this.leg = leg;
        this.mailbox = context.mailbox();
        this.state = state;
        this.invited = state == State.INVITED;
        this.rights = seat.member();
        this.priority = new LegPriority(seat.recipient(), leg, context.emergencies(), mailbox);
        this.publicIdentity = context.environment().identities().controlling();
    }

    static Participant calling(GroupCall call, Admission admission, ParticipantLeg leg, GroupContext context) {
        Participant participant = new Participant(call, Seat.of(admission), leg, context, State.CALLING);
        participant.publicIdentity = admission.invitation().from();
        return participant;
    }

    static Participant invited(GroupCall call, Seat seat, GroupContext context) {
        return new Participant(
                call,
                seat,
                new ParticipantLeg(AbsentLeg.INSTANCE, context.mailbox().now()),
                context,
                State.INVITED);
    }

    LegPriority priority() {
        return priority;
    }

    /** The controlling function's own, for as long as the participant has asserted none. */
    Identity publicIdentity() {
        return publicIdentity;
    }

    boolean hasAskedOrAnswered() {
        return state != State.INVITED;
    }

    Seat seat() {
        return seat;
    }

    boolean isJoined() {
        return state == State.JOINED;
    }

    Leg far() {
        return leg.far();
    }

    /** From now on, what the far party does reaches the call. */
    void listen() {
        leg.attach(this);
    }

    /** Sends the invitation, by a function that takes our end of the leg and returns the invitee's. */
    void invite(MemberMedia offered, UnaryOperator<Leg> send, Duration timeout) {
        media = offered;
        listen();
        leg.connect(send.apply(new PostedLeg(mailbox, leg)));
        answerTimer = mailbox.schedule(timeout, () -> {
            note(Refusal.of(408));
            finish(Leg::release);
            call.gone(this);
        });
    }

    /**
     * Answers the participant's own INVITE.
     *
     * @param shortfall for the INFO that the acceptance promises
     */
    void answer(MemberMedia answered, Acceptance acceptance, McpttInfo shortfall) {
        media = answered;
        enter();
        leg.answer(acceptance);
        inform(shortfall);
        priority.established();
    }

    void inform(McpttInfo info) {
        if (!info.equals(McpttInfo.EMPTY)) {
            leg.far().inform(info);
        }
    }

    /** Ends the leg from our side. The refusal is for a caller that has not been answered. */
    void dismiss(Refusal refusal) {
        if (state == State.CALLING) {
            note(refusal);
            finish(caller -> caller.reject(refusal));
        } else {
            finish(Leg::release);
        }
    }

    /** Ends a leg that could not even be invited. */
    void fail(Refusal refusal) {
        note(refusal);
        finish(gone -> {});
    }

    /** The time since its request reached the controlling function. */
    Duration waited() {
        return Duration.between(leg.since(), mailbox.now());
    }

    void hasRights(Member member) {
        if (media != null && !member.equals(rights)) {
            media.changeRights(member);
        }
        rights = member;
    }

    CallRecord.LegRecord record() {
        return new CallRecord.LegRecord(seat.user(), seat.client(), invited, joined, left, status, reason);
    }

    @Override
    public void ringing() {
        if (state == State.INVITED) {
            call.ringing();
        }
    }

    @Override
    public void accepted(Acceptance acceptance) {
        if (state != State.INVITED || media == null) {
            return;
        }
        if (media.answered(acceptance.answer())) {
            enter();
            publicIdentity = Objects.requireNonNullElse(acceptance.from(), publicIdentity);
            priority.established();
            call.joined(this);
        } else {
            status = 200;
            reason = "the SDP answer cannot be used";
            event("invitation-failed").refusal(Refusal.of(488, reason)).publish();
            finish(Leg::release);
            call.gone(this);
        }
    }

    @Override
    public void rejected(Refusal refusal) {
        fail(refusal);
        call.gone(this);
    }

    @Override
    public void updated(Update update, Consumer<Update.Reply> reply) {
        if (state != State.JOINED || media == null) {
            throw new RefusedException(Refusal.of(491));
        }
        call.changes().take(this, media, update, reply);
    }

    @Override
    public void released() {
        finish(gone -> {});
        call.gone(this);
    }

    @Override
    public void lost() {
        finish(gone -> {});
        call.lost(this);
    }

    @Override
    public void answerMissed() {
        if (joined != null) {
            priority.answerMissed();
        }
    }

    private Event event(String kind) {
        return call.event(kind).user(seat.user()).with("client", seat.client());
    }

    private void enter() {
        state = State.JOINED;
        status = 200;
        joined = mailbox.now();
        answerTimer.cancel();
        event("call-joined").publish();
    }

    private void note(Refusal refusal) {
        status = refusal.status();
        reason = refusal.cause();
        if (invited) {
            event("invitation-failed").refusal(refusal).publish();
        }
    }

    /** The leg is ended before any MESSAGE goes, so that the MESSAGE is the last that the client hears. */
    private void finish(Consumer<Leg> farewell) {
        if (state == State.JOINED) {
            event("call-left").publish();
        }
        state = State.GONE;
        status = status == 0 ? 487 : status;
        left = mailbox.now();
        answerTimer.cancel();
        if (media != null) {
            media.leave();
            media = null;
        }
        farewell.accept(leg.detach());
        priority.ended();
    }
}
