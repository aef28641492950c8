package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** One client that holds one functional alias. */
@Entity
@Table(name = "alias_activation")
@IdClass(ActivationRow.Key.class)
class ActivationRow {
    record Key(String aliasId, int listIndex) implements Serializable {}

    @Id
    private String aliasId;

    @Id
    private int listIndex;

    private String userId;
    private String clientId;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    ActivationRow() {}

    ActivationRow(int index, AliasStore.Activation activation) {
        aliasId = activation.alias().toString();
        listIndex = index;
        userId = activation.user().toString();
        clientId = activation.client().value();
    }

    AliasStore.Activation toActivation() {
        return new AliasStore.Activation(Identity.of(aliasId), Identity.of(userId), new ClientId(clientId));
    }
}
