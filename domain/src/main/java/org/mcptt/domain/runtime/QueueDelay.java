package org.mcptt.domain.runtime;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/** Measures how long a task waits for its turn, with one idle task at a time. Any thread may call. */
public final class QueueDelay {
    private final Executor queue;
    private final LongSupplier nanoTime;
    private boolean waiting;
    private long sentNs;
    private long lastNs;

    public QueueDelay(Executor queue, LongSupplier nanoTime) {
        this.queue = queue;
        this.nanoTime = nanoTime;
    }

    /** The wait of the last task that had its turn, or that of the present one if it is longer already. */
    public synchronized Duration measure() {
        if (!waiting) {
            waiting = true;
            sentNs = nanoTime.getAsLong();
            queue.execute(this::arrive);
        }
        return Duration.ofNanos(waiting ? Math.max(lastNs, nanoTime.getAsLong() - sentNs) : lastNs);
    }

    private synchronized void arrive() {
        waiting = false;
        lastNs = nanoTime.getAsLong() - sentNs;
    }
}
