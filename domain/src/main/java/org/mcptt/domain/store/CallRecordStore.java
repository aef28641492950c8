package org.mcptt.domain.store;

import java.util.List;
import java.util.concurrent.CompletionStage;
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
}
