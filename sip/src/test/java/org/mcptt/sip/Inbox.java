package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** What a test waits for, in the order that it happened. */
final class Inbox<T> {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private final BlockingQueue<T> items = new LinkedBlockingQueue<>();

    void add(T item) {
        items.add(item);
    }

    T next() {
        try {
            T item = items.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(item).as("something within %s", PATIENCE).isNotNull();
            return item;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    <S> S next(Class<S> type) {
        T item = next();
        assertThat(item).isInstanceOf(type);
        return type.cast(item);
    }

    List<T> rest() {
        return List.copyOf(items);
    }

    void clear() {
        items.clear();
    }
}
