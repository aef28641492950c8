package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** One client, affiliated to one group. */
@Entity
@Table(name = "affiliation")
@IdClass(AffiliationRow.Key.class)
class AffiliationRow {
    record Key(String groupId, String userId, String clientId) implements Serializable {}

    @Id
    private String groupId;

    @Id
    private String userId;

    @Id
    private String clientId;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    AffiliationRow() {}

    AffiliationRow(Identity group, Identity user, ClientId client) {
        groupId = group.toString();
        userId = user.toString();
        clientId = client.value();
    }

    Affiliation toAffiliation() {
        return new Affiliation(Identity.of(groupId), Identity.of(userId), new ClientId(clientId));
    }
}
