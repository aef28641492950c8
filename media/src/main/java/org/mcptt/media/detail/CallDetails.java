package org.mcptt.media.detail;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The detail of the running calls, and of the latest that have ended, by call ID. Any thread may call. */
public final class CallDetails {
    static final int MAX_ENDED = 10_000;
    /** The bursts and legs of all ended calls together. Each takes about 100 bytes. */
    static final int MAX_ENTRIES = 100_000;

    private final Map<String, Supplier<CompletionStage<CallDetail>>> running = new ConcurrentHashMap<>();
    private final Map<String, CallDetail> ended = new LinkedHashMap<>();
    private int entries;

    public void started(String id, Supplier<CompletionStage<CallDetail>> detail) {
        running.put(id, detail);
    }

    public void ended(String id, CallDetail last) {
        keep(id, last);
        running.remove(id);
    }

    /** Empty for a call that has not had its media here, or is no longer recent. */
    public CompletionStage<Optional<CallDetail>> of(String id) {
        Supplier<CompletionStage<CallDetail>> live = running.get(id);
        return live == null
                ? CompletableFuture.completedFuture(kept(id))
                : live.get().thenApply(Optional::of);
    }

    private synchronized Optional<CallDetail> kept(String id) {
        return Optional.ofNullable(ended.get(id));
    }

    private synchronized void keep(String id, CallDetail last) {
        CallDetail replaced = ended.put(id, last);
        entries += sizeOf(last) - (replaced == null ? 0 : sizeOf(replaced));
        for (Iterator<CallDetail> oldest = ended.values().iterator();
                ended.size() > MAX_ENDED || entries > MAX_ENTRIES; ) {
            entries -= sizeOf(oldest.next());
            oldest.remove();
        }
    }

    private static int sizeOf(CallDetail detail) {
        return detail.bursts().size() + detail.legs().size();
    }
}
