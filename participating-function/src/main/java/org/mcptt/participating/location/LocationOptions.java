package org.mcptt.participating.location;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.location.LocationConfiguration;

/**
 * What the participating function does about location.
 *
 * @param configuration what each client is sent after its log-on; absent to send nothing
 * @param retention how long a report is kept; zero to keep none
 */
public record LocationOptions(@Nullable LocationConfiguration configuration, Areas areas, Duration retention) {
    /** It keeps the reports that come, and sends nothing unasked. */
    public static final LocationOptions PASSIVE = new LocationOptions(null, new Areas(List.of()), Duration.ofDays(1));
}
