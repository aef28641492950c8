package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;

/** A call record, without its legs. */
@Entity
@Table(name = "call_record")
class CallRow {
    @Id
    private String id;

    private @Nullable String groupId;
    private String groupType;
    private boolean broadcast;
    private String initiator;
    private Instant started;
    private @Nullable Instant ended;
    private @Nullable String endReason;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    CallRow() {}

    CallRow(CallRecord call) {
        id = Columns.text(call.id());
        groupId = Objects.toString(call.group(), null);
        groupType = call.type().toString();
        broadcast = call.broadcast();
        initiator = call.initiator().toString();
        started = Columns.time(call.started());
        ended = Columns.timeOrNull(call.ended());
        endReason = Columns.textOrNull(call.endReason());
    }

    String id() {
        return id;
    }

    Instant started() {
        return started;
    }

    CallRecord toCall(List<CallRecord.LegRecord> legs) {
        return new CallRecord(
                id,
                Columns.identityOrNull(groupId),
                SessionType.parse(groupType),
                broadcast,
                Identity.of(initiator),
                started,
                ended,
                endReason,
                legs);
    }
}
