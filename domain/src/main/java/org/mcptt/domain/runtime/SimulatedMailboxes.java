package org.mcptt.domain.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Queue;
import java.util.TreeSet;

/**
 * Mailboxes on the caller's thread, with a clock that moves only when told. A task runs at once, unless another is
 * running: then it waits its turn. Its exceptions reach the caller.
 */
public final class SimulatedMailboxes implements Mailboxes, Mailbox {
    private record Due(Instant time, long sequence, Runnable task) {}

    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final TreeSet<Due> timers =
            new TreeSet<>(Comparator.comparing(Due::time).thenComparingLong(Due::sequence));
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private long sequence;
    private boolean running;

    /** Moves the clock, firing each timer at its own time. */
    public void advance(Duration duration) {
        Instant end = now.plus(duration);
        while (!timers.isEmpty() && !timers.first().time().isAfter(end)) {
            Due due = timers.first();
            timers.remove(due);
            now = due.time();
            execute(due.task());
        }
        now = end;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        if (running) {
            return;
        }
        running = true;
        try {
            while (!tasks.isEmpty()) {
                tasks.remove().run();
            }
        } finally {
            running = false;
        }
    }

    @Override
    public Timeout schedule(Duration delay, Runnable task) {
        Due due = new Due(delay.isNegative() ? now : now.plus(delay), sequence++, task);
        timers.add(due);
        return () -> timers.remove(due);
    }

    @Override
    public Mailbox create(Object owner) {
        return this;
    }

    @Override
    public int timers() {
        return timers.size();
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public Instant instant() {
        return now;
    }
}
