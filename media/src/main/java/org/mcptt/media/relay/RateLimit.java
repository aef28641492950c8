package org.mcptt.media.relay;

import java.time.Instant;

/** Counts the voice packets and control messages of one sender. */
final class RateLimit {
    /** Forty times what speech in 20 ms packets needs. */
    static final int MAX_PACKETS_PER_SECOND = 2000;

    private final MediaMeters meters;
    private Instant windowEnd = Instant.MIN;
    private int packetsInWindow;

    RateLimit(MediaMeters meters) {
        this.meters = meters;
    }

    /** False if this is one too many for this second. */
    boolean admits(Instant now) {
        if (!now.isBefore(windowEnd)) {
            windowEnd = now.plusSeconds(1);
            packetsInWindow = 0;
        }
        if (++packetsInWindow > MAX_PACKETS_PER_SECOND) {
            meters.dropped(Drop.RATE_LIMIT);
            return false;
        }
        return true;
    }
}
