package org.mcptt.persistence;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** What people and scripts have changed through the API, or tried to, and their sign-ins. */
public interface ChangeStore {
    /** The most entries that wait for the database. */
    int MAX_WAITING = 10_000;

    /** The actor and the role are empty for someone who is not signed in. The status is that of HTTP. */
    record Entry(
            String id,
            Instant time,
            String actor,
            String role,
            String source,
            String action,
            String target,
            int status,
            String detail) {}

    /** Numbers rise in the order of the commits, with gaps. */
    record Numbered(long number, Entry entry) {}

    /** Does not block. The entry waits for as long as the database takes, and the stage gives false if it is never stored. */
    CompletionStage<Boolean> add(Entry entry);

    /**
     * The entries with a number below this one, the latest first. Blocks; throws {@link StorageException}.
     *
     * @param actor empty for all
     * @param text to be found, in any case, in the actor, source, action, target or detail; empty for all
     */
    List<Numbered> page(String actor, String text, long below, int limit);
}
