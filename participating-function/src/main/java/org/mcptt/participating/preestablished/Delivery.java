package org.mcptt.participating.preestablished;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;

/** An invitation that is tried on a pre-established session, and may go on demand after all. To the inviter it is the invitee's leg. */
final class Delivery implements Leg {
    private final Invitation invitation;
    private final Leg inviter;
    private final BiFunction<Invitation, Leg, Leg> send;
    private Leg invitee = AbsentLeg.INSTANCE;

    /**
     * Makes one that has gone nowhere yet.
     *
     * @param invitation as the client would get it on demand
     * @param send sends an INVITE to the client, given our end of its leg
     */
    Delivery(Invitation invitation, Leg inviter, BiFunction<Invitation, Leg, Leg> send) {
        this.invitation = invitation;
        this.inviter = inviter;
        this.send = send;
    }

    Invitation invitation() {
        return invitation;
    }

    Leg inviter() {
        return inviter;
    }

    Leg send(Invitation changed, Leg ourEnd) {
        return send.apply(changed, ourEnd);
    }

    void on(OfferedCall call) {
        invitee = call;
        call.start();
    }

    void onDemand() {
        invitee = send(invitation, inviter);
    }

    @Override
    public void ring(Progress progress) {}

    @Override
    public void accept(Acceptance acceptance) {}

    @Override
    public void reject(Refusal refusal) {}

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        invitee.update(update, reply);
    }

    @Override
    public void inform(McpttInfo info) {
        invitee.inform(info);
    }

    @Override
    public void release() {
        invitee.release();
    }

    @Override
    public void release(ReleaseReason reason) {
        invitee.release(reason);
    }

    @Override
    public void abandon() {
        invitee.abandon();
    }
}
