package org.mcptt.server;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.mcptt.domain.runtime.PooledMailboxes;

/**
 * Writes the log on a thread of its own, so that no call waits for a disk or a blocked terminal. Unlike WildFly's
 * asynchronous handler, it counts what it drops and writes out what is queued when it is closed.
 */
final class BackgroundLog extends Handler implements AutoCloseable {
    static final int MAX_QUEUED = 10_000;
    private static final Duration DRAIN_TIME = Duration.ofSeconds(2);

    private final Logger logger;
    private final List<Handler> writers;
    private final ExecutorService queue;

    private BackgroundLog(Logger logger, Counter dropped) {
        this.logger = logger;
        this.writers = List.of(logger.getHandlers());
        this.queue = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_QUEUED),
                PooledMailboxes.threads("mcptt-log"),
                (line, executor) -> dropped.increment());
    }

    /** Stands between a logger and its handlers until closed. */
    static BackgroundLog install(Logger logger, MeterRegistry metrics) {
        BackgroundLog log = new BackgroundLog(
                logger,
                Counter.builder("mcptt.log.dropped")
                        .description("Log lines dropped because the log could not be written fast enough")
                        .register(metrics));
        logger.addHandler(log);
        log.writers.forEach(logger::removeHandler);
        return log;
    }

    @Override
    public void publish(LogRecord line) {
        queue.execute(() -> writers.forEach(writer -> writer.publish(line)));
    }

    @Override
    public void flush() {
        // The writers flush each line themselves.
    }

    @Override
    public void close() {
        queue.shutdown();
        try {
            // If the writers are stuck, giving them back would hang whoever logs next, and with that the stop.
            if (queue.awaitTermination(DRAIN_TIME.toMillis(), TimeUnit.MILLISECONDS)) {
                writers.forEach(logger::addHandler);
                logger.removeHandler(this);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
