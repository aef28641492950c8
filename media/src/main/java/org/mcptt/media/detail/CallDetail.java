package org.mcptt.media.detail;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.protocol.Identity;

/**
 * A call's floor and voice at one moment.
 *
 * @param queue head first
 * @param bursts the latest, in the order in which they began
 * @param legs in the order in which they joined
 */
public record CallDetail(List<Waiting> queue, List<Burst> bursts, List<Leg> legs) {
    /** A request in the floor's queue. */
    public record Waiting(Identity user, int priority, Instant since) {}

    /** A turn on the floor; or, with no floor control, voice with no long pause. While it lasts it has no end. */
    public record Burst(
            Identity user,
            int priority,
            Instant started,
            @Nullable Instant ended,
            @Nullable BurstEnd end) {}

    /**
     * The voice of one client, from its joining on.
     *
     * @param joined no later than the time in the call's record
     * @param received packets from the client, each counted once
     * @param lost packets that it numbered and that never came
     * @param sent voice packets to the client
     * @param reported the latest that the client has said of what it hears
     */
    public record Leg(
            Identity user,
            Instant joined,
            long received,
            long lost,
            double jitterMs,
            long sent,
            @Nullable Reported reported) {
        public double lossPercent() {
            return lost == 0 ? 0 : 100.0 * lost / (received + lost);
        }
    }

    /** From an RTCP report. The loss is that since the report before. */
    public record Reported(double lossPercent, double jitterMs) {}
}
