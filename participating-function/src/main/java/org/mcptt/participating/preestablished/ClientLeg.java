package org.mcptt.participating.preestablished;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;

/** Our end of a dialog with the client of a pre-established session. Its methods run in the user's mailbox. */
class ClientLeg implements Leg {
    private final BiConsumer<Update, Consumer<Update.Reply>> onChange;
    private final Consumer<McpttInfo> onInfo;
    private final Consumer<Consumer<Leg>> onEnd;

    /**
     * Makes one for a dialog that is established.
     *
     * @param onChange replies once, now or later, or throws the refusal
     * @param onEnd is given what passes the release on
     */
    ClientLeg(
            BiConsumer<Update, Consumer<Update.Reply>> onChange,
            Consumer<McpttInfo> onInfo,
            Consumer<Consumer<Leg>> onEnd) {
        this.onChange = onChange;
        this.onInfo = onInfo;
        this.onEnd = onEnd;
    }

    @Override
    public void ring(Progress progress) {}

    @Override
    public void accept(Acceptance acceptance) {}

    @Override
    public void reject(Refusal refusal) {}

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        RefusedException.guard(
                () -> onChange.accept(update, reply), refusal -> reply.accept(new Update.Rejected(refusal)));
    }

    @Override
    public void inform(McpttInfo info) {
        onInfo.accept(info);
    }

    @Override
    public void release() {
        onEnd.accept(Leg::release);
    }

    @Override
    public void release(ReleaseReason reason) {
        onEnd.accept(leg -> leg.release(reason));
    }

    @Override
    public void abandon() {
        onEnd.accept(Leg::abandon);
    }
}
