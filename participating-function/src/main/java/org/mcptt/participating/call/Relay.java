package org.mcptt.participating.call;

import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;

/** One client's leg of a call, joined back to back with the leg to the controlling function. It lives in the user's mailbox. */
public final class Relay {
    private final Mailbox mailbox;
    private final Leg inviter;
    private Leg invitee = AbsentLeg.INSTANCE;
    private UnaryOperator<Acceptance> onAccept = UnaryOperator.identity();
    private Runnable onEnd = () -> {};
    private boolean ended;

    /**
     * Makes one, and runs the steps that connect it in the mailbox. A check that fails refuses the invitation.
     *
     * @return what the inviter holds
     */
    public static Leg open(Mailbox mailbox, Leg inviter, Consumer<Relay> steps) {
        Relay relay = new Relay(mailbox, inviter);
        mailbox.execute(() -> RefusedException.guard(() -> steps.accept(relay), relay::refuse));
        return new PostedLeg(mailbox, relay.new Direction(() -> relay.invitee));
    }

    private Relay(Mailbox mailbox, Leg inviter) {
        this.mailbox = mailbox;
        this.inviter = inviter;
    }

    /**
     * Passes the invitation on.
     *
     * @param send given our end of the new leg, returns the invitee's
     * @param accepted turns the invitee's acceptance into the one that the inviter gets
     * @param over is run once, however the session ends
     */
    public void connect(UnaryOperator<Leg> send, UnaryOperator<Acceptance> accepted, Runnable over) {
        onAccept = accepted;
        onEnd = over;
        invitee = send.apply(new PostedLeg(mailbox, new Direction(() -> inviter)));
    }

    private void refuse(Refusal refusal) {
        Leg party = whileUp(inviter);
        end();
        party.reject(refusal);
    }

    /** Ends both legs. */
    void release(Consumer<Leg> toInviter, Consumer<Leg> toInvitee) {
        Leg first = whileUp(inviter);
        Leg second = whileUp(invitee);
        end();
        toInviter.accept(first);
        toInvitee.accept(second);
    }

    private Leg whileUp(Leg party) {
        return ended ? AbsentLeg.INSTANCE : party;
    }

    private void end() {
        if (!ended) {
            ended = true;
            onEnd.run();
        }
    }

    /** Passes on what one party does to the other. */
    private final class Direction implements Leg {
        private final Supplier<Leg> other;

        Direction(Supplier<Leg> other) {
            this.other = other;
        }

        @Override
        public void ring(Progress progress) {
            whileUp(other.get()).ring(progress);
        }

        @Override
        public void accept(Acceptance acceptance) {
            if (!ended) {
                other.get().accept(onAccept.apply(acceptance));
            }
        }

        @Override
        public void reject(Refusal refusal) {
            refuse(refusal);
        }

        @Override
        public void update(Update update, Consumer<Update.Reply> reply) {
            whileUp(other.get()).update(update, reply);
        }

        @Override
        public void inform(McpttInfo info) {
            whileUp(other.get()).inform(info);
        }

        @Override
        public void release() {
            Leg party = whileUp(other.get());
            end();
            party.release();
        }

        @Override
        public void release(ReleaseReason reason) {
            Leg party = whileUp(other.get());
            end();
            party.release(reason);
        }

        @Override
        public void abandon() {
            end();
            other.get().abandon();
        }
    }
}
