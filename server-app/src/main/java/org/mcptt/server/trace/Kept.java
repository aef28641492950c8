package org.mcptt.server.trace;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Capture;
import org.mcptt.protocol.Identity;

/**
 * One message of a trace.
 *
 * @param number rises with each message of this node
 * @param user whose radio is at the far end, where that is known
 */
record Kept(
        long number,
        Instant time,
        Capture capture,
        @Nullable Identity user) {
    /** The objects around the bytes: records, times, addresses and an identity. */
    private static final int OVERHEAD_BYTES = 400;

    static int cost(Capture capture) {
        return OVERHEAD_BYTES + capture.bytes().length;
    }

    int cost() {
        return cost(capture);
    }
}
