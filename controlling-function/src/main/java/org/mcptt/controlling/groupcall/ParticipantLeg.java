package org.mcptt.controlling.groupcall;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;

/**
 * The call's end of one leg. It passes what the far party does to the call, from when the leg is attached until either
 * side has finished it.
 */
final class ParticipantLeg implements Leg {
    /** What a call hears from a participant. */
    interface Events {
        void ringing();

        void accepted(Acceptance acceptance);

        void rejected(Refusal refusal);

        /** Replies once, now or later, or throws the refusal. */
        void updated(Update update, Consumer<Update.Reply> reply);

        void released();

        void lost();

        /** This may come after the leg is finished. */
        void answerMissed();
    }

    private final Instant since;
    private Leg far;
    private @Nullable Events events;
    private Runnable beforeAnswer = () -> {};
    private Runnable onMissedAnswer = () -> {};

    ParticipantLeg(Leg far, Instant since) {
        this.since = since;
        this.far = far;
    }

    Instant since() {
        return since;
    }

    Leg far() {
        return far;
    }

    void attach(Events listener) {
        events = listener;
        onMissedAnswer = listener::answerMissed;
    }

    void beforeAnswer(Runnable step) {
        beforeAnswer = step;
    }

    /** Accepts the far party's invitation. */
    void answer(Acceptance acceptance) {
        beforeAnswer.run();
        far.accept(acceptance);
    }

    void connect(Leg invitee) {
        far = invitee;
    }

    /** Stops listening, and gives up the far party. */
    Leg detach() {
        Leg last = far;
        far = AbsentLeg.INSTANCE;
        events = null;
        return last;
    }

    @Override
    public void ring(Progress progress) {
        // An unconfirmed answer would only count if the server buffered media.
        if (events != null && progress.status() == Progress.RINGING.status()) {
            events.ringing();
        }
    }

    @Override
    public void accept(Acceptance acceptance) {
        if (events != null) {
            events.accepted(acceptance);
        }
    }

    @Override
    public void reject(Refusal refusal) {
        if (events != null) {
            events.rejected(refusal);
        }
    }

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        Events listener = events;
        if (listener == null) {
            AbsentLeg.INSTANCE.update(update, reply);
        } else {
            RefusedException.guard(
                    () -> listener.updated(update, reply), refusal -> reply.accept(new Update.Rejected(refusal)));
        }
    }

    @Override
    public void inform(McpttInfo info) {}

    @Override
    public void release() {
        if (events != null) {
            events.released();
        }
    }

    @Override
    public void abandon() {
        onMissedAnswer.run();
        release();
    }

    @Override
    public void lost() {
        if (events != null) {
            events.lost();
        }
    }
}
