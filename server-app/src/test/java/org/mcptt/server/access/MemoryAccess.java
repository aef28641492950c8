package org.mcptt.server.access;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import org.mcptt.persistence.AccessStore;
import org.mcptt.persistence.AccessStore.Account;
import org.mcptt.persistence.AccessStore.Session;

/** A store that can go away. Writes of sessions wait for it to return, as they do for a database. */
final class MemoryAccess implements AccessStore {
    final Map<String, Account> accounts = new HashMap<>();
    final Map<String, Session> sessions = new HashMap<>();
    final Queue<Runnable> waiting = new ArrayDeque<>();
    boolean down;
    Runnable afterLoad = () -> {};

    @Override
    public List<Account> loadAccounts() {
        List<Account> loaded = List.copyOf(accounts.values());
        afterLoad.run();
        return loaded;
    }

    @Override
    public CompletionStage<Optional<Account>> update(String name, UnaryOperator<Optional<Account>> change) {
        return down
                ? CompletableFuture.failedFuture(new IllegalStateException("down"))
                : CompletableFuture.completedFuture(Optional.ofNullable(accounts.compute(
                        name,
                        (same, old) -> change.apply(Optional.ofNullable(old)).orElse(null))));
    }

    @Override
    public List<Session> loadSessions() {
        return List.copyOf(sessions.values());
    }

    @Override
    public CompletionStage<Void> addSession(Session session) {
        return write(() -> sessions.put(session.id(), session));
    }

    @Override
    public CompletionStage<Void> removeSession(String id) {
        return write(() -> sessions.remove(id));
    }

    private CompletionStage<Void> write(Runnable change) {
        if (down) {
            waiting.add(change);
        } else {
            change.run();
        }
        return new CompletableFuture<>();
    }
}
