package org.mcptt.domain.session;

import java.util.function.Consumer;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;

/** The party of a session that is over, or was refused before it had one. */
public enum AbsentLeg implements Leg {
    INSTANCE;

    @Override
    public void ring(Progress progress) {}

    @Override
    public void accept(Acceptance acceptance) {}

    @Override
    public void reject(Refusal refusal) {}

    @Override
    public void update(Update update, Consumer<Update.Reply> reply) {
        reply.accept(new Update.Rejected(Refusal.of(481)));
    }

    @Override
    public void inform(McpttInfo info) {}

    @Override
    public void release() {}
}
