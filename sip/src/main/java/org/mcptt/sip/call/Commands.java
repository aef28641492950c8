package org.mcptt.sip.call;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.sip.host.ClientExchange;
import org.mcptt.sip.transport.Lane;

/** The requests that this side of an established call has to send: one is under way, and the others wait their turn. */
final class Commands {
    private static final Update.Reply WITHDRAWN = new Update.Rejected(Refusal.of(487));

    private final Deque<Command> waiting = new ArrayDeque<>();
    private @Nullable Command underWay;
    private Runnable cancel = () -> {};
    private boolean withdrawn;
    private boolean backingOff;
    private Timeout backOff = Timeout.NONE;

    void add(Command command) {
        waiting.add(command);
    }

    /** Puts a request that has failed back at the head. */
    void repeat(Command command) {
        waiting.addFirst(command);
    }

    /** Holds every request back for a while. */
    void pause(Lane lane, Duration delay, Runnable then) {
        backingOff = true;
        backOff = lane.schedule(delay, () -> {
            backingOff = false;
            then.run();
        });
    }

    /** Takes the request whose turn it is, if any. It is under way until {@link #finished}. */
    Optional<Command> next() {
        if (underWay != null || backingOff) {
            return Optional.empty();
        }
        withdrawn = false;
        underWay = waiting.poll();
        return Optional.ofNullable(underWay);
    }

    Optional<Command> underWay() {
        return Optional.ofNullable(underWay);
    }

    /** The request under way is this re-INVITE. */
    void sentAs(ClientExchange reinvite) {
        cancel = reinvite::cancel;
    }

    void finished() {
        underWay = null;
        cancel = () -> {};
    }

    /** Whether the last request to be sent is no longer wanted, and so is not to be repeated. */
    boolean isWithdrawn() {
        return withdrawn;
    }

    /** Gives up all that propose something. */
    void withdraw() {
        List<Command> dropped = waiting.stream()
                .filter(command -> command.proposal().isPresent())
                .toList();
        waiting.removeIf(command -> command.proposal().isPresent());
        dropped.forEach(command -> command.conclude(WITHDRAWN));
        if (underWay().flatMap(Command::proposal).isPresent()) {
            withdrawn = true;
            cancel.run();
        }
    }

    void dropRefreshes() {
        waiting.removeIf(Command.Refresh.class::isInstance);
    }

    /** The bodies of the INFO requests that wait. */
    List<McpttInfo> news() {
        return waiting.stream()
                .filter(Command.Inform.class::isInstance)
                .map(command -> ((Command.Inform) command).info())
                .toList();
    }

    /** The call is over. */
    void end(Update.Reply outcome) {
        backOff.cancel();
        underWay().ifPresent(command -> command.conclude(outcome));
        waiting.forEach(command -> command.conclude(outcome));
        waiting.clear();
    }
}
