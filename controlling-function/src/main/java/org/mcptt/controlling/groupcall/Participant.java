package org.mcptt.controlling.groupcall;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.media.MemberMedia;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;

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
    private State state;
    private @Nullable MemberMedia media;
    private Timeout answerTimer = Timeout.NONE;
    private @Nullable Instant joined;
    private @Nullable Instant left;
    private int status;
    private String reason = "";

    private Participant(GroupCall call, Seat seat, ParticipantLeg leg, Mailbox mailbox, State state) {
        this.call = call;
        this.seat = seat;
        this.leg = leg;
        this.mailbox = mailbox;
        this.state = state;
        this.invited = state == State.INVITED;
    }

    static Participant calling(GroupCall call, Seat seat, ParticipantLeg leg, Mailbox mailbox) {
        return new Participant(call, seat, leg, mailbox, State.CALLING);
    }

    static Participant invited(GroupCall call, Seat seat, Mailbox mailbox) {
        return new Participant(call, seat, new ParticipantLeg(AbsentLeg.INSTANCE), mailbox, State.INVITED);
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
            finish().release();
            call.gone(this);
        });
    }

    /** Answers the participant's own INVITE. */
    void answer(MemberMedia answered, Acceptance acceptance) {
        media = answered;
        enter();
        leg.answer(acceptance);
    }

    /** Ends the leg from our side. The refusal is for a caller that has not been answered. */
    void dismiss(Refusal refusal) {
        if (state == State.CALLING) {
            note(refusal);
            finish().reject(refusal);
        } else {
            finish().release();
        }
    }

    /** Ends a leg that could not even be invited. */
    void fail(Refusal refusal) {
        note(refusal);
        finish();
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
            call.joined(this);
        } else {
            status = 200;
            reason = "the SDP answer cannot be used";
            finish().release();
            call.gone(this);
        }
    }

    @Override
    public void rejected(Refusal refusal) {
        fail(refusal);
        call.gone(this);
    }

    @Override
    public Update.Accepted updated(Update update) {
        if (state != State.JOINED || media == null) {
            throw new RefusedException(Refusal.of(491));
        }
        update.info().requireNormalPriority();
        SessionDescription offer = update.offer();
        return new Update.Accepted(offer == null ? null : media.reoffer(offer), List.of());
    }

    @Override
    public void released() {
        finish();
        call.gone(this);
    }

    private void enter() {
        state = State.JOINED;
        status = 200;
        joined = mailbox.now();
        answerTimer.cancel();
    }

    private void note(Refusal refusal) {
        status = refusal.status();
        reason = refusal.reason().isEmpty() && !refusal.warnings().isEmpty()
                ? refusal.warnings().get(0).text()
                : refusal.reason();
    }

    private Leg finish() {
        state = State.GONE;
        status = status == 0 ? 487 : status;
        left = mailbox.now();
        answerTimer.cancel();
        if (media != null) {
            media.leave();
            media = null;
        }
        return leg.detach();
    }
}
