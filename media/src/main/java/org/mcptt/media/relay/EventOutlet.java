package org.mcptt.media.relay;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.mcptt.domain.event.Event;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes the events of all media loops, in order, on a thread of its own: the log is a file, and no loop may wait. */
final class EventOutlet implements Consumer<Event>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventOutlet.class);
    private static final int MAX_WAITING = 10_000;

    private final AtomicLong dropped = new AtomicLong();
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_WAITING),
            new DefaultThreadFactory("mcptt-media-events", true),
            (task, full) -> dropped.incrementAndGet());

    EventOutlet() {
        thread.prestartCoreThread();
    }

    @Override
    public void accept(Event event) {
        thread.execute(() -> {
            event.publish();
            if (thread.getQueue().isEmpty() && dropped.get() > 0) {
                LOG.warn("The log was too slow for {} events of floor control, which are lost", dropped.getAndSet(0));
            }
        });
    }

    /** Gives what waits a moment to be published. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
