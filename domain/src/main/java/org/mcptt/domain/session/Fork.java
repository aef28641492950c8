package org.mcptt.domain.session;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;

/**
 * One invitation that goes several ways at once. The first acceptance wins, and every other branch is released as not
 * selected. From then on the inviter and the winner hear each other. To the inviter it is the invitee's leg.
 *
 * <p>It lives in one mailbox, so of two answers that come at once, one is first.
 */
public final class Fork implements Leg {
    /** One way that the invitation goes. */
    public interface Branch {
        /** Sends the invitation and returns the invitee's leg, or throws the refusal. */
        Leg invite(Leg inviter);

        /** What the inviter gets if this branch wins. It throws the refusal of an acceptance that cannot be used. */
        default Acceptance accepted(Acceptance acceptance) {
            return acceptance;
        }

        /** Another branch has won. */
        default void notSelected(Leg invitee) {
            invitee.release(ReleaseReason.NOT_SELECTED);
        }

        /** It has failed, or with 487 it has been given up. */
        default void lost(Refusal refusal) {}
    }

    private final Mailbox mailbox;
    private final Predicate<Refusal> decisive;
    private final Set<Tine> open = new LinkedHashSet<>();
    private final List<Refusal> refusals = new ArrayList<>();
    private Leg inviter;
    private Leg winner = AbsentLeg.INSTANCE;
    private final Set<Integer> relayed = new HashSet<>();

    /**
     * Makes one with no branches.
     *
     * @param decisive whether a refusal speaks for all the branches, so that the others are given up
     */
    public Fork(Mailbox mailbox, Leg inviter, Predicate<Refusal> decisive) {
        this.mailbox = mailbox;
        this.inviter = inviter;
        this.decisive = decisive;
    }

    /** Call it once, with one branch at least. */
    public void start(List<? extends Branch> branches) {
        List<Tine> tines = branches.stream().map(Tine::new).toList();
        open.addAll(tines);
        for (Tine tine : tines) {
            Leg posted = new PostedLeg(mailbox, tine);
            RefusedException.guard(() -> tine.invitee = tine.branch.invite(posted), posted::reject);
        }
    }

    @Override
    public void ring(Progress progress) {}

    @Override
    public void accept(Acceptance acceptance) {}

    @Override
    public void reject(Refusal refusal) {}

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        winner.update(update, reply);
    }

    @Override
    public void inform(McpttInfo info) {
        winner.inform(info);
    }

    @Override
    public void release() {
        inviterLeft(Leg::release);
    }

    @Override
    public void release(ReleaseReason reason) {
        inviterLeft(leg -> leg.release(reason));
    }

    @Override
    public void abandon() {
        inviterLeft(Leg::abandon);
    }

    private void inviterLeft(Consumer<Leg> farewell) {
        Leg last = winner;
        finish();
        farewell.accept(last);
        giveUp(tine -> farewell.accept(tine.invitee));
    }

    /** Returns the inviter, for its last news. */
    private Leg finish() {
        Leg last = inviter;
        inviter = AbsentLeg.INSTANCE;
        winner = AbsentLeg.INSTANCE;
        return last;
    }

    private void giveUp(Consumer<Tine> farewell) {
        List<Tine> losers = List.copyOf(open);
        open.clear();
        for (Tine tine : losers) {
            farewell.accept(tine);
            tine.branch.lost(Refusal.of(487));
        }
    }

    /** What a user or a client has said tells more than that one could not be reached. */
    private Refusal bestRefusal() {
        return refusals.stream()
                .filter(refusal -> refusal.status() != 408 && refusal.status() / 100 != 5)
                .findFirst()
                .orElse(refusals.get(0));
    }

    /** Our end of one branch. */
    private final class Tine implements Leg {
        private final Branch branch;
        private Leg invitee = AbsentLeg.INSTANCE;
        private boolean won;

        Tine(Branch branch) {
            this.branch = branch;
        }

        @Override
        public void ring(Progress progress) {
            if (open.contains(this) && relayed.add(progress.status())) {
                inviter.ring(progress);
            }
        }

        @Override
        public void accept(Acceptance acceptance) {
            if (open.contains(this)) {
                RefusedException.guard(() -> win(branch.accepted(acceptance)), refusal -> {
                    invitee.release();
                    reject(refusal);
                });
            }
        }

        private void win(Acceptance acceptance) {
            open.remove(this);
            won = true;
            winner = invitee;
            giveUp(loser -> loser.branch.notSelected(loser.invitee));
            inviter.accept(acceptance);
        }

        @Override
        public void reject(Refusal refusal) {
            if (!open.remove(this)) {
                return;
            }
            branch.lost(refusal);
            refusals.add(refusal);
            if (decisive.test(refusal)) {
                giveUp(other -> other.invitee.release());
                finish().reject(refusal);
            } else if (open.isEmpty()) {
                finish().reject(bestRefusal());
            }
        }

        @Override
        public void update(Update update, Consumer<Update.Reply> reply) {
            (won ? inviter : AbsentLeg.INSTANCE).update(update, reply);
        }

        @Override
        public void inform(McpttInfo info) {
            if (won) {
                inviter.inform(info);
            }
        }

        @Override
        public void release() {
            left(Leg::release);
        }

        @Override
        public void release(ReleaseReason reason) {
            left(leg -> leg.release(reason));
        }

        @Override
        public void abandon() {
            left(Leg::abandon);
        }

        private void left(Consumer<Leg> farewell) {
            if (won) {
                farewell.accept(finish());
            } else {
                reject(Refusal.of(480, "the called client has gone"));
            }
        }
    }
}
