package org.mcptt.server.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A queue in which urgent and ordinary items each have their own room. A full room loses its oldest. Any thread may call. */
final class Backlog<T> {
    private record Entry<T>(long place, T item) {}

    private final Deque<Entry<T>> urgent = new ArrayDeque<>();
    private final Deque<Entry<T>> ordinary = new ArrayDeque<>();
    private final int room;
    private long places;
    private boolean gap;

    Backlog(int room) {
        this.room = room;
    }

    synchronized void add(T item, boolean isUrgent) {
        Deque<Entry<T>> line = isUrgent ? urgent : ordinary;
        if (line.size() == room) {
            line.removeFirst();
            gap = true;
        }
        line.addLast(new Entry<>(places++, item));
    }

    /** The oldest of either kind, or null if there is none. */
    synchronized @Nullable T poll() {
        boolean urgentFirst = ordinary.isEmpty()
                || (!urgent.isEmpty()
                        && urgent.getFirst().place() < ordinary.getFirst().place());
        Entry<T> entry = (urgentFirst ? urgent : ordinary).pollFirst();
        return entry == null ? null : entry.item();
    }

    /** Notes a loss that happened on the way here. */
    synchronized void markGap() {
        gap = true;
    }

    /** Whether something was lost since this was last asked. */
    synchronized boolean takeGap() {
        boolean lost = gap;
        gap = false;
        return lost;
    }
}
