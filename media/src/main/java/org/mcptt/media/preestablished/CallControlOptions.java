package org.mcptt.media.preestablished;

import java.time.Duration;

/**
 * The timers and counters of call control over a pre-established session (TS 24.380 11.1.4, 11.2.4).
 *
 * @param t55 between repeats of Connect
 * @param c55 transmissions of Connect, the first included
 * @param t56 between repeats of Disconnect
 * @param c56 transmissions of Disconnect, the first included
 */
public record CallControlOptions(Duration t55, int c55, Duration t56, int c56) {
    public static final CallControlOptions DEFAULT =
            new CallControlOptions(Duration.ofSeconds(2), 3, Duration.ofSeconds(2), 3);
}
