package org.mcptt.domain.runtime;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mailboxes on a small shared pool, with the system clock. */
public final class PooledMailboxes implements Mailboxes, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PooledMailboxes.class);

    /** How many tasks a busy mailbox runs before the others get a turn. */
    private static final int TURN = 32;

    private final ExecutorService pool;
    private final ScheduledThreadPoolExecutor timer;
    private final Counter failures;

    public PooledMailboxes(int threads, MeterRegistry metrics) {
        this("mcptt", threads, metrics);
    }

    /** The names of its threads start with the prefix. */
    public PooledMailboxes(String prefix, int threads, MeterRegistry metrics) {
        timer = new ScheduledThreadPoolExecutor(1, threads(prefix + "-timer"));
        pool = Executors.newFixedThreadPool(threads, threads(prefix + "-mailbox"));
        timer.setRemoveOnCancelPolicy(true);
        failures = Counter.builder("mcptt.task.failures")
                .description("Tasks that ended in an exception: each is a bug")
                .register(metrics);
        Gauge.builder("mcptt.timers", this::timers)
                .description("Running call control timers")
                .register(metrics);
    }

    /** Daemon threads named with a prefix and a number. */
    public static ThreadFactory threads(String prefix) {
        AtomicInteger count = new AtomicInteger();
        ClassLoader loader = PooledMailboxes.class.getClassLoader();
        return task -> {
            Thread thread = new Thread(task, prefix + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            // Libraries find their providers through this, and the creating thread may be the container's.
            thread.setContextClassLoader(loader);
            return thread;
        };
    }

    @Override
    public Mailbox create(Object owner) {
        return new Serial(owner);
    }

    @Override
    public int timers() {
        return timer.getQueue().size();
    }

    @Override
    public Instant instant() {
        return Instant.now();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        pool.shutdown();
    }

    private final class Serial implements Mailbox {
        private final Object owner;
        private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
        private final AtomicBoolean scheduled = new AtomicBoolean();

        Serial(Object owner) {
            this.owner = owner;
        }

        @Override
        public void execute(Runnable task) {
            tasks.add(task);
            wake();
        }

        private void wake() {
            if (!tasks.isEmpty() && scheduled.compareAndSet(false, true)) {
                try {
                    pool.execute(this::takeTurn);
                } catch (RejectedExecutionException e) {
                    LOG.debug("{}: a task was dropped because the server is stopping", owner);
                }
            }
        }

        private void takeTurn() {
            try {
                for (int i = 0; i < TURN && !tasks.isEmpty(); i++) {
                    tasks.remove().run();
                }
            } catch (RuntimeException e) {
                failures.increment();
                LOG.error("{}: a task failed", owner, e);
            } finally {
                scheduled.set(false);
                wake();
            }
        }

        @Override
        public Timeout schedule(Duration delay, Runnable task) {
            AtomicBoolean cancelled = new AtomicBoolean();
            Runnable unlessCancelled = () -> {
                if (!cancelled.get()) {
                    task.run();
                }
            };
            try {
                ScheduledFuture<?> future = timer.schedule(
                        () -> execute(unlessCancelled), TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
                return () -> {
                    cancelled.set(true);
                    future.cancel(false);
                };
            } catch (RejectedExecutionException e) {
                return Timeout.NONE;
            }
        }

        @Override
        public Instant now() {
            return instant();
        }
    }
}
