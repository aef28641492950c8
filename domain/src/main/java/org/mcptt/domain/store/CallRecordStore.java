package org.mcptt.domain.store;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records of calls that have ended. */
public interface CallRecordStore {
    CompletionStage<Void> add(CallRecord call);

    /**
     * A page of records, the latest start first. It blocks, so it is not for a mailbox.
     *
     * @param afterId the last call of the page before, or null for the first page
     */
    List<CallRecord> page(@Nullable String afterId, int limit);

    /** The same, of the calls that match. Unless a store knows better, it reads all pages until it has enough. */
    default List<CallRecord> page(CallFilter filter, @Nullable String afterId, int limit) {
        return scan(afterId).filter(filter::matches).limit(limit).toList();
    }

    /** It blocks too. */
    default Optional<CallRecord> find(String id) {
        return scan(null).filter(call -> call.id().equals(id)).findFirst();
    }

    /** Makes the records of an earlier release searchable by user, the latest first, and gives their number. It does not block. */
    default CompletionStage<Long> indexOlderRecords() {
        return CompletableFuture.completedFuture(0L);
    }

    private Stream<CallRecord> scan(@Nullable String afterId) {
        int size = 1000;
        return Stream.iterate(
                        page(afterId, size),
                        calls -> !calls.isEmpty(),
                        calls -> page(calls.get(calls.size() - 1).id(), size))
                .flatMap(List::stream);
    }
}
