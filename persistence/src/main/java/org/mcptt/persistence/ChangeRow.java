package org.mcptt.persistence;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** One entry of the log of changes. The database numbers it. */
@Entity
@Table(name = "change_entry")
class ChangeRow {
    @Id
    private String id;

    @Column(insertable = false)
    private long seq;

    private Instant happened;
    private String actor;
    private String role;
    private String source;
    private String action;
    private String target;
    private int status;
    private String detail;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    ChangeRow() {}

    ChangeRow(ChangeStore.Entry entry) {
        id = entry.id();
        happened = Columns.time(entry.time());
        actor = Columns.text(entry.actor());
        role = entry.role();
        source = Columns.text(entry.source());
        action = Columns.text(entry.action());
        target = Columns.text(entry.target());
        status = entry.status();
        detail = Columns.text(entry.detail());
    }

    ChangeStore.Numbered toEntry() {
        return new ChangeStore.Numbered(
                seq, new ChangeStore.Entry(id, happened, actor, role, source, action, target, status, detail));
    }
}
