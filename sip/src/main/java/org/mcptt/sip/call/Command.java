package org.mcptt.sip.call;

import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.info.McpttInfo;

/** A request that this side of an established call has to send. */
sealed interface Command {
    /** How often one is sent while the answer is 491, 422, or 500 with Retry-After. */
    int MAX_ATTEMPTS = 5;

    /** The same again, unless it has been tried often enough. */
    default Optional<Command> again() {
        return Optional.empty();
    }

    /** Tells whoever asked for it how it ended. */
    default void conclude(Update.Reply outcome) {}

    /** What it proposes; absent for one that changes nothing. */
    default Optional<Update> proposal() {
        return Optional.empty();
    }

    /** A re-INVITE that offers a call within a pre-established session. */
    record Invite(Update update, Leg inviter, int attempt) implements Command {
        @Override
        public Optional<Command> again() {
            return attempt < MAX_ATTEMPTS ? Optional.of(new Invite(update, inviter, attempt + 1)) : Optional.empty();
        }

        @Override
        public Optional<Update> proposal() {
            return Optional.of(update);
        }

        /** An acceptance has more to it than a reply holds, and is told apart. */
        @Override
        public void conclude(Update.Reply outcome) {
            if (outcome instanceof Update.Rejected rejected) {
                inviter.reject(rejected.refusal());
            }
        }
    }

    /** A re-INVITE, or for a correction an UPDATE, that the procedure asked for. */
    record Change(Update update, Consumer<Update.Reply> reply, int attempt) implements Command {
        @Override
        public Optional<Command> again() {
            return attempt < MAX_ATTEMPTS ? Optional.of(new Change(update, reply, attempt + 1)) : Optional.empty();
        }

        @Override
        public Optional<Update> proposal() {
            return Optional.of(update);
        }

        @Override
        public void conclude(Update.Reply outcome) {
            reply.accept(outcome);
        }
    }

    /** An UPDATE or a re-INVITE for the session timer alone. */
    record Refresh(int attempt) implements Command {
        @Override
        public Optional<Command> again() {
            return attempt < MAX_ATTEMPTS ? Optional.of(new Refresh(attempt + 1)) : Optional.empty();
        }
    }

    /** An INFO. */
    record Inform(McpttInfo info) implements Command {}
}
