package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.time.Instant;
import org.mcptt.domain.store.SharingStore;
import org.mcptt.protocol.Identity;

/** One registration with resource sharing. */
@Entity
@Table(name = "resource_sharing")
@IdClass(SharingRow.Key.class)
class SharingRow {
    record Key(String publicIdentity, String token) implements Serializable {}

    @Id
    private String publicIdentity;

    @Id
    private String token;

    private Instant registeredUntil;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    SharingRow() {}

    SharingRow(SharingStore.Registered registration) {
        publicIdentity = registration.publicIdentity().toString();
        token = Columns.text(registration.token());
        registeredUntil = Columns.time(registration.until());
    }

    SharingStore.Registered toRegistration() {
        return new SharingStore.Registered(Identity.of(publicIdentity), token, registeredUntil);
    }
}
