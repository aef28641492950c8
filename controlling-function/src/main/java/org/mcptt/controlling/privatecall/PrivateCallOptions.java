package org.mcptt.controlling.privatecall;

import java.time.Duration;

/**
 * What the service configuration (TS 24.484 8.4) says of private calls. A time of zero is no limit.
 *
 * @param hangTime how long the floor may be idle
 */
public record PrivateCallOptions(Duration hangTime, Duration maxWithFloorControl, Duration maxWithoutFloorControl) {
    public static final PrivateCallOptions DEFAULT =
            new PrivateCallOptions(Duration.ofSeconds(30), Duration.ofHours(4), Duration.ofHours(4));
}
