package org.mcptt.domain.store;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;

/**
 * What happened in a call, running or over.
 *
 * @param group absent for the kinds of private call
 * @param ended absent while the call runs, as is the reason
 * @param legs every client that joined or was invited, in that order
 */
public record CallRecord(
        String id,
        @Nullable Identity group,
        SessionType type,
        boolean broadcast,
        Identity initiator,
        Instant started,
        @Nullable Instant ended,
        @Nullable String endReason,
        List<LegRecord> legs) {

    /**
     * One client's part in a call.
     *
     * @param client absent where the client is not known
     * @param joined absent if the client never got in
     * @param status the final SIP status of the leg, just as it was given; 0 while there is none
     * @param reason the reason phrase that came with a refusal; otherwise empty
     */
    public record LegRecord(
            Identity user,
            @Nullable ClientId client,
            boolean invited,
            @Nullable Instant joined,
            @Nullable Instant left,
            int status,
            String reason) {}

    /** That of a group call. */
    public CallRecord(
            String id,
            Identity group,
            GroupType type,
            boolean broadcast,
            Identity initiator,
            Instant started,
            @Nullable Instant ended,
            @Nullable String endReason,
            List<LegRecord> legs) {
        this(id, group, type.sessionType(), broadcast, initiator, started, ended, endReason, legs);
    }

    public CallRecord {
        legs = List.copyOf(legs);
    }
}
