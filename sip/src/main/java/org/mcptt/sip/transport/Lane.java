package org.mcptt.sip.transport;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.runtime.Timeout;

/**
 * The one thread that does everything for a Call-ID: its messages, the engine's timers and the functions' commands.
 * The engine's sessions are not safe to share, and here they never are.
 */
public final class Lane implements Executor {
    private static final ThreadLocal<Lane> CURRENT = new ThreadLocal<>();

    private final ScheduledThreadPoolExecutor thread;
    private final Mailbox clock;
    private final Tally tally;
    private final AtomicInteger timers = new AtomicInteger();
    private final AtomicLong backlogBytes = new AtomicLong();

    Lane(String name, Mailboxes mailboxes, Tally tally) {
        this.tally = tally;
        clock = mailboxes.create(name);
        thread = new ScheduledThreadPoolExecutor(
                1, PooledMailboxes.threads(name), new ThreadPoolExecutor.DiscardPolicy());
        thread.setRemoveOnCancelPolicy(true);
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        thread.execute(() -> CURRENT.set(this));
    }

    /** The lane that runs the caller. */
    public static Lane current() {
        return Objects.requireNonNull(CURRENT.get(), "not on a SIP lane");
    }

    @Override
    public void execute(Runnable task) {
        thread.execute(() -> guarded(task));
    }

    /** Queues the handling of a message, which counts towards the backlog until its turn comes. */
    void admit(int bytes, Runnable task) {
        backlogBytes.addAndGet(bytes);
        execute(() -> {
            backlogBytes.addAndGet(-bytes);
            task.run();
        });
    }

    /** A timer of the transaction layer. Like the network it waits for, it runs in real time. */
    public Timeout schedule(Duration delay, Runnable task) {
        Timer timer = new Timer(task);
        ScheduledFuture<?> future = thread.schedule(timer::expire, delay.toMillis(), TimeUnit.MILLISECONDS);
        return timer.stoppedBy(() -> future.cancel(false));
    }

    public Timeout repeat(Duration delay, Duration period, Runnable task) {
        ScheduledFuture<?> future = thread.scheduleWithFixedDelay(
                () -> guarded(task), delay.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
        return new Timer(task).stoppedBy(() -> future.cancel(false));
    }

    /** A timer of a session or a subscription. It follows the clock that call control uses. */
    public Timeout scheduleOnClock(Duration delay, Runnable task) {
        Timer timer = new Timer(task);
        return timer.stoppedBy(clock.schedule(delay, () -> execute(timer::expire)));
    }

    public Instant now() {
        return clock.now();
    }

    long backlogBytes() {
        return backlogBytes.get();
    }

    int timers() {
        return timers.get();
    }

    /** Stops once the tasks that are due have run, or after a second. */
    void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.shutdownNow();
    }

    private void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            // The executor would keep it to itself.
            tally.failed(e);
        }
    }

    private final class Timer {
        private final Runnable task;
        private final AtomicBoolean running = new AtomicBoolean(true);

        Timer(Runnable task) {
            this.task = task;
            timers.incrementAndGet();
        }

        void expire() {
            if (stop()) {
                guarded(task);
            }
        }

        Timeout stoppedBy(Timeout source) {
            return () -> {
                stop();
                source.cancel();
            };
        }

        private boolean stop() {
            boolean wasRunning = running.getAndSet(false);
            if (wasRunning) {
                timers.decrementAndGet();
            }
            return wasRunning;
        }
    }
}
