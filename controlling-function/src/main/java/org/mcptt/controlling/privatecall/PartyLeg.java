package org.mcptt.controlling.privatecall;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;

/** The call's end of one side's leg. It passes what that side does to the call. */
final class PartyLeg implements Leg {
    private final PrivateCall call;
    private final Supplier<Party> party;

    /** The party is asked for only once it has joined, or if it is the caller. */
    PartyLeg(PrivateCall call, Supplier<Party> party) {
        this.call = call;
        this.party = party;
    }

    @Override
    public void ring(Progress progress) {
        if (progress.status() == Progress.RINGING.status()) {
            call.ringing();
        }
    }

    @Override
    public void accept(Acceptance acceptance) {
        call.answered(acceptance);
    }

    @Override
    public void reject(Refusal refusal) {
        call.failed(refusal);
    }

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        RefusedException.guard(
                () -> call.change(party.get(), update, reply), refusal -> reply.accept(new Update.Rejected(refusal)));
    }

    @Override
    public void inform(McpttInfo info) {}

    @Override
    public void release() {
        call.left(party.get(), null);
    }

    @Override
    public void release(ReleaseReason reason) {
        call.left(party.get(), reason);
    }
}
