package org.mcptt.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.Timeout;

/** Mailboxes whose timers fire only when a test moves the time. Any thread may use them. */
final class ManualClock implements Mailboxes, Mailbox {
    private final Queue<Due> due = new PriorityQueue<>(Comparator.comparing(Due::at));
    private Instant now = Instant.EPOCH;

    private record Due(Instant at, Runnable task) {}

    synchronized void advanceSeconds(long seconds) {
        now = now.plusSeconds(seconds);
        while (!due.isEmpty() && !due.peek().at().isAfter(now)) {
            due.remove().task().run();
        }
    }

    @Override
    public synchronized Timeout schedule(Duration delay, Runnable task) {
        Due timer = new Due(now.plus(delay), task);
        due.add(timer);
        return () -> {
            synchronized (this) {
                due.remove(timer);
            }
        };
    }

    @Override
    public synchronized void execute(Runnable task) {
        task.run();
    }

    @Override
    public Mailbox create(Object owner) {
        return this;
    }

    @Override
    public synchronized int timers() {
        return due.size();
    }

    @Override
    public synchronized Instant instant() {
        return now;
    }

    @Override
    public Instant now() {
        return instant();
    }
}
