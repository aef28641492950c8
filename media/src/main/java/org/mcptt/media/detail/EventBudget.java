package org.mcptt.media.detail;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;

/**
 * Keeps one client from flooding the log. Of its events beyond the limit only the last is published, when the period
 * ends, so that the log still ends on how things stand. That one says how many were skipped.
 */
final class EventBudget {
    static final int MAX_EVENTS = 30;
    static final Duration PERIOD = Duration.ofSeconds(10);

    private final Mailbox clock;
    private final Consumer<Event> out;
    private Instant periodEnd = Instant.MIN;
    private int spent;
    private @Nullable Supplier<Event> held;
    private int skipped;
    private Timeout timer = Timeout.NONE;

    EventBudget(Mailbox clock, Consumer<Event> out) {
        this.clock = clock;
        this.out = out;
    }

    void offer(Supplier<Event> event) {
        Instant now = clock.now();
        if (held != null) {
            skipped++;
            held = event;
            return;
        }
        if (!now.isBefore(periodEnd)) {
            periodEnd = now.plus(PERIOD);
            spent = 0;
        }
        if (++spent <= MAX_EVENTS) {
            out.accept(event.get());
        } else {
            held = event;
            timer = clock.schedule(Duration.between(now, periodEnd), this::flush);
        }
    }

    void flush() {
        timer.cancel();
        if (held != null) {
            out.accept(held.get().with("skipped", skipped == 0 ? null : skipped));
            held = null;
            skipped = 0;
        }
    }
}
