package org.mcptt.persistence;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.protocol.Identity;

/** One entry of the audit trail. The database numbers it. */
@Entity
@Table(name = "audit_entry")
class AuditRow {
    @Id
    private String id;

    @Column(insertable = false)
    private long seq;

    private Instant happened;
    private String action;
    private @Nullable String groupId;
    private String userId;
    private String cause;
    private String actor;
    private @Nullable String peerId;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    AuditRow() {}

    AuditRow(AuditEntry entry) {
        id = entry.id();
        happened = Columns.time(entry.time());
        action = entry.action().keyword();
        groupId = Objects.toString(entry.group(), null);
        userId = entry.user().toString();
        cause = entry.cause().keyword();
        actor = Columns.text(entry.actor());
        peerId = Objects.toString(entry.peer(), null);
    }

    AuditTrail.Numbered toEntry() {
        return new AuditTrail.Numbered(
                seq,
                new AuditEntry(
                        id,
                        happened,
                        Columns.keyword(AuditEntry.Action.class, action),
                        Columns.identityOrNull(groupId),
                        Identity.of(userId),
                        Columns.keyword(AuditEntry.Cause.class, cause),
                        actor,
                        Columns.identityOrNull(peerId)));
    }
}
