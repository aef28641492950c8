package org.mcptt.server.access;

import java.net.InetAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Slows the guessing of passwords. It goes by the name that was typed, whether or not an account has it. One who has
 * proved themselves before has a count of their own, so no stranger can lock them out.
 */
final class Throttle {
    static final int GUESSES = 5;
    static final int GUESSES_OF_SOURCE = 30;
    static final int GUESSES_AT_NAME = 50;

    private final Allowance ofSourceAtName;
    private final Allowance ofSource;
    private final Allowance atName;
    private final Allowance ofKnown;

    private record Bucket(Allowance allowance, String key) {}

    Throttle(InstantSource clock) {
        ofSourceAtName = new Allowance(clock, GUESSES, Duration.ofMinutes(1));
        ofSource = new Allowance(clock, GUESSES_OF_SOURCE, Duration.ofSeconds(10));
        atName = new Allowance(clock, GUESSES_AT_NAME, Duration.ofSeconds(10));
        ofKnown = new Allowance(clock, GUESSES, Duration.ofMinutes(1));
    }

    /** Gives whether the guess is right, or throws {@link TryLaterException} without making it. */
    boolean ofStranger(String name, InetAddress source, BooleanSupplier guess) {
        // One IPv6 host has a whole /64.
        byte[] address = source.getAddress();
        String network = HexFormat.of().formatHex(address, 0, Math.min(address.length, 8));
        return make(
                guess,
                List.of(
                        new Bucket(ofSourceAtName, network + " " + name),
                        new Bucket(ofSource, network),
                        new Bucket(atName, name)));
    }

    boolean ofKnown(String key, BooleanSupplier guess) {
        return make(guess, List.of(new Bucket(ofKnown, key)));
    }

    /** A guess is paid for beforehand, so that many at once gain nothing. */
    private boolean make(BooleanSupplier guess, List<Bucket> buckets) {
        pay(buckets);
        boolean wrong = false;
        try {
            wrong = !guess.getAsBoolean();
            return !wrong;
        } finally {
            if (!wrong) {
                buckets.forEach(bucket -> bucket.allowance().giveBack(bucket.key()));
            }
        }
    }

    private synchronized void pay(List<Bucket> buckets) {
        Duration delay = Collections.max(buckets.stream()
                .map(bucket -> bucket.allowance().delay(bucket.key()))
                .toList());
        if (!delay.isZero()) {
            throw new TryLaterException(
                    "Too many wrong passwords.", delay.minusNanos(1).toSeconds() + 1);
        }
        buckets.forEach(bucket -> bucket.allowance().take(bucket.key()));
    }
}
