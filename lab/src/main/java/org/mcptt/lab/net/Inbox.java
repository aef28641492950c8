package org.mcptt.lab.net;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What has arrived, in order. A script reads it like a call flow: each wait goes on from where the last one ended.
 *
 * @param <T> what arrives
 */
public final class Inbox<T> {
    /** How long a wait lasts. It is long, as only a failing script sits it out. */
    public static final Duration PATIENCE = Duration.ofSeconds(20);

    private static final int SHOWN_ON_FAILURE = 5;

    private final String owner;
    private final Function<T, String> summary;
    private final List<T> items = new ArrayList<>();
    private int next;

    public Inbox(String owner, Function<T, String> summary) {
        this.owner = owner;
        this.summary = summary;
    }

    public synchronized void add(T item) {
        items.add(item);
        notifyAll();
    }

    /** Everything so far, read or not. */
    public synchronized List<T> all() {
        return List.copyOf(items);
    }

    /** Waits for the next item that matches, and passes over those before it. */
    public synchronized T await(String what, Predicate<T> wanted) {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        int first = next;
        while (true) {
            while (next < items.size()) {
                T item = items.get(next++);
                if (wanted.test(item)) {
                    return item;
                }
            }
            long leftNs = deadlineNs - System.nanoTime();
            if (leftNs <= 0) {
                List<String> instead = items.subList(Math.max(first, next - SHOWN_ON_FAILURE), next).stream()
                        .map(summary)
                        .toList();
                throw new LabException(owner + " waited " + PATIENCE.toSeconds() + " s for " + what + " and got "
                        + (instead.isEmpty() ? "nothing" : instead));
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, leftNs);
            } catch (InterruptedException e) {
                throw LabException.interrupted(e);
            }
        }
    }

    public T await(String what) {
        return await(what, item -> true);
    }
}
