package org.mcptt.server.listing;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Times as the API writes them. */
public final class Times {
    private Times() {}

    /** RFC 3339 in UTC, to the millisecond, so that a call reads the same before and after it is stored. */
    public static @Nullable String text(@Nullable Instant time) {
        return time == null ? null : time.truncatedTo(ChronoUnit.MILLIS).toString();
    }
}
