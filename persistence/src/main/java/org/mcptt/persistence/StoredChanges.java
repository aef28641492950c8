package org.mcptt.persistence;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The log of changes. An entry that the database refuses is tried again later, so that it holds up no other write. */
final class StoredChanges implements ChangeStore {
    private static final Executor LATER = CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS);

    private final Sessions sessions;
    private final Writer writer;
    private final Semaphore room = new Semaphore(MAX_WAITING);

    StoredChanges(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public CompletionStage<Boolean> add(Entry entry) {
        if (!room.tryAcquire()) {
            return CompletableFuture.completedFuture(false);
        }
        CompletableFuture<Boolean> stored = new CompletableFuture<>();
        write(entry, stored);
        return stored.whenComplete((done, failure) -> room.release());
    }

    private void write(Entry entry, CompletableFuture<Boolean> stored) {
        writer.queue(tables -> {
                    tables.execute("delete from change_entry where id = ?1", entry.id());
                    tables.insert(List.of(new ChangeRow(entry)));
                })
                .whenComplete((done, failure) -> {
                    if (failure == null || writer.isClosing() || isRefusedForGood(failure)) {
                        stored.complete(failure == null);
                    } else {
                        LATER.execute(() -> write(entry, stored));
                    }
                });
    }

    /** The writer's failure has no cause when it is only that its queue is full. */
    private static boolean isRefusedForGood(Throwable failure) {
        return StorageException.chain(failure)
                .anyMatch(link -> link instanceof StorageException
                        && link.getCause() != null
                        && StorageException.isForGood(link));
    }

    @Override
    public List<Numbered> page(String actor, String text, long below, int limit) {
        writer.requireAnswering();
        List<Object> parameters = new ArrayList<>(List.of(below, limit));
        StringBuilder select = new StringBuilder("select * from change_entry where seq < ?1");
        if (!actor.isEmpty()) {
            parameters.add(Columns.text(actor));
            select.append(" and actor = ?").append(parameters.size());
        }
        if (!text.isEmpty()) {
            parameters.add("%" + Columns.text(text).replaceAll("[!%_]", "!$0") + "%");
            select.append(" and concat_ws(' ', actor, source, action, target, detail) ilike ?")
                    .append(parameters.size())
                    .append(" escape '!'");
        }
        select.append(actor.isEmpty() ? " order by seq desc limit ?2" : " order by actor, seq desc limit ?2");
        return sessions.read(tables -> tables.select(ChangeRow.class, select.toString(), parameters.toArray())).stream()
                .map(ChangeRow::toEntry)
                .toList();
    }

    CompletionStage<Long> prune(Instant before) {
        return Pruning.start(writer, tables -> {
            List<Long> old = tables.select(
                    Long.class,
                    "select seq from change_entry where happened < ?1 limit ?2",
                    Columns.time(before),
                    Pruning.AT_ONCE);
            return old.isEmpty() ? 0 : tables.execute("delete from change_entry where seq in (?1)", old);
        });
    }
}
