package org.mcptt.server.access;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;

/** A token bucket for each key. Beyond {@link #MAX_KEYS}, the one that was used longest ago is forgotten. */
final class Allowance {
    static final int MAX_KEYS = 10_000;

    private final InstantSource clock;
    private final Duration refill;
    private final Duration burstTime;
    private final Map<String, Instant> fullAt = new LinkedHashMap<>();

    /** A bucket holds a burst of tokens, and gains one in each refill time. */
    Allowance(InstantSource clock, int burst, Duration refill) {
        this.clock = clock;
        this.refill = refill;
        this.burstTime = refill.multipliedBy(burst - 1L);
    }

    /** How long it is until the key has a token; zero if it has one. */
    synchronized Duration delay(String key) {
        Instant now = clock.instant();
        Duration delay = Duration.between(now, fullAt.getOrDefault(key, now)).minus(burstTime);
        return delay.isNegative() ? Duration.ZERO : delay;
    }

    /** Takes a token if there is one. */
    synchronized boolean take(String key) {
        if (!delay(key).isZero()) {
            return false;
        }
        Instant now = clock.instant();
        Instant full = fullAt.remove(key);
        fullAt.put(key, (full == null || full.isBefore(now) ? now : full).plus(refill));
        if (fullAt.size() > MAX_KEYS) {
            fullAt.remove(fullAt.keySet().iterator().next());
        }
        return true;
    }

    synchronized void giveBack(String key) {
        fullAt.computeIfPresent(key, (same, full) -> full.minus(refill));
    }
}
