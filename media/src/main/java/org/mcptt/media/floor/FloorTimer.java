package org.mcptt.media.floor;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;

/** A timer of fixed length, with the counter that limits its repeats. */
final class FloorTimer {
    private final Mailbox clock;
    private final Duration length;
    private final Runnable expiry;
    private Timeout pending = Timeout.NONE;
    private @Nullable Instant deadline;
    private int expiriesLeft;

    FloorTimer(Mailbox clock, Duration length, Runnable expiry) {
        this.clock = clock;
        this.length = length;
        this.expiry = expiry;
    }

    /** Starts or restarts it, to expire once. */
    void start() {
        start(1);
    }

    /** Starts or restarts it, to expire this many times in a row. */
    void start(int expiries) {
        if (expiries == 0) {
            stop();
            return;
        }
        // A restart only moves the deadline, because T1 restarts with every voice packet.
        if (deadline == null) {
            pending = clock.schedule(length, this::wake);
        }
        deadline = clock.now().plus(length);
        expiriesLeft = expiries;
    }

    void stop() {
        pending.cancel();
        pending = Timeout.NONE;
        deadline = null;
    }

    boolean running() {
        return deadline != null;
    }

    /** The whole length, if it is not running. */
    Duration left() {
        return deadline == null ? length : Duration.between(clock.now(), deadline);
    }

    private void wake() {
        Duration left = left();
        if (left.compareTo(Duration.ZERO) > 0) {
            pending = clock.schedule(left, this::wake);
            return;
        }
        stop();
        start(expiriesLeft - 1);
        expiry.run();
    }
}
