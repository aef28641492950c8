package org.mcptt.participating.location;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.location.LocationReport;

/**
 * What is known of where one client is.
 *
 * @param client absent for reports that any of several clients with one public identity could have sent
 * @param fix the latest report that had coordinates; one with only a cell does not take them away
 */
public record LastLocation(
        Identity user,
        @Nullable ClientId client,
        Received latest,
        @Nullable Received fix) {
    /** A report, and when it came. */
    public record Received(LocationReport report, Instant time) {}
}
