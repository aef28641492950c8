package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** One browser or script that is signed in. */
@Entity
@Table(name = "console_session")
class ConsoleSessionRow {
    @Id
    private String id;

    private String name;
    private String role;
    private String stamp;
    private Instant opened;
    private Instant expires;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    ConsoleSessionRow() {}

    ConsoleSessionRow(AccessStore.Session session) {
        id = session.id();
        name = Columns.text(session.name());
        role = session.role();
        stamp = session.stamp();
        opened = Columns.time(session.opened());
        expires = Columns.time(session.expires());
    }

    AccessStore.Session toSession() {
        return new AccessStore.Session(id, name, role, stamp, opened, expires);
    }
}
