package org.mcptt.persistence;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

/** Accounts and their sessions. */
final class StoredAccess implements AccessStore {
    private final Sessions sessions;
    private final Writer writer;

    StoredAccess(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Account> loadAccounts() {
        return sessions.read(tables -> tables.select(AccountRow.class, "select * from console_account")).stream()
                .map(AccountRow::toAccount)
                .toList();
    }

    @Override
    public CompletionStage<Optional<Account>> update(String name, UnaryOperator<Optional<Account>> change) {
        if (!writer.healthy()) {
            return CompletableFuture.failedFuture(new StorageException("the database does not answer"));
        }
        AtomicReference<Account> result = new AtomicReference<>();
        return writer.submit(tables -> {
                    Optional<Account> before = tables
                            .select(AccountRow.class, "select * from console_account where name = ?1 for update", name)
                            .stream()
                            .map(AccountRow::toAccount)
                            .findFirst();
                    Optional<Account> after = change.apply(before);
                    if (before.isPresent() && after.isPresent()) {
                        // In place, so that another node that waits for the row still finds it.
                        tables.execute(
                                "update console_account set role = ?2, password_hash = ?3 where name = ?1",
                                name,
                                after.get().role(),
                                after.get().passwordHash());
                    } else {
                        tables.execute("delete from console_account where name = ?1", name);
                        tables.insert(after.map(AccountRow::new).stream().toList());
                    }
                    result.set(after.orElse(null));
                })
                .thenApply(done -> Optional.ofNullable(result.get()));
    }

    @Override
    public List<Session> loadSessions() {
        return sessions
                .read(tables -> tables.select(ConsoleSessionRow.class, "select * from console_session order by opened"))
                .stream()
                .map(ConsoleSessionRow::toSession)
                .toList();
    }

    @Override
    public CompletionStage<Void> addSession(Session session) {
        return writer.insist(tables -> {
            tables.execute("delete from console_session where id = ?1", session.id());
            tables.insert(List.of(new ConsoleSessionRow(session)));
        });
    }

    @Override
    public CompletionStage<Void> removeSession(String id) {
        return writer.insist(tables -> tables.execute("delete from console_session where id = ?1", id));
    }
}
