package org.mcptt.lab.sip;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.net.EventLoop;

/** Sends a message again after T1, then at doubling intervals up to T2, for at most 64*T1 (RFC 3261 17). */
final class Retransmission {
    static final Duration T1 = Duration.ofMillis(500);
    static final Duration T2 = Duration.ofSeconds(4);
    static final Duration LIFETIME = T1.multipliedBy(64);

    private final EventLoop loop;
    private @Nullable Future<?> timer;

    Retransmission(EventLoop loop) {
        this.loop = loop;
    }

    void start(Link link, byte[] message) {
        repeat(link, message, T1, LIFETIME);
    }

    private void repeat(Link link, byte[] message, Duration interval, Duration left) {
        if (interval.compareTo(left) < 0) {
            timer = loop.schedule(interval, () -> {
                if (timer != null) {
                    link.send(message);
                    repeat(link, message, Collections.min(List.of(interval.multipliedBy(2), T2)), left.minus(interval));
                }
            });
        }
    }

    void stop() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
    }
}
