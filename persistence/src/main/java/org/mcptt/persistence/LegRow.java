package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** One client's part in a call. */
@Entity
@Table(name = "call_leg")
@IdClass(LegRow.Key.class)
class LegRow {
    record Key(String callId, int listIndex) implements Serializable {}

    @Id
    private String callId;

    @Id
    private int listIndex;

    private String userId;
    private @Nullable String clientId;
    private boolean invited;
    private @Nullable Instant joinedAt;
    private @Nullable Instant leftAt;
    private int status;
    private String reason;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    LegRow() {}

    LegRow(String call, int index, CallRecord.LegRecord leg) {
        callId = call;
        listIndex = index;
        userId = leg.user().toString();
        clientId = leg.client() == null ? null : leg.client().value();
        invited = leg.invited();
        joinedAt = Columns.timeOrNull(leg.joined());
        leftAt = Columns.timeOrNull(leg.left());
        status = leg.status();
        reason = Columns.text(leg.reason());
    }

    String callId() {
        return callId;
    }

    int listIndex() {
        return listIndex;
    }

    CallRecord.LegRecord toLeg() {
        return new CallRecord.LegRecord(
                Identity.of(userId),
                clientId == null ? null : new ClientId(clientId),
                invited,
                joinedAt,
                leftAt,
                status,
                reason);
    }
}
