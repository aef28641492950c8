package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.protocol.Identity;

/** The definition of a functional alias. */
@Entity
@Table(name = "functional_alias")
class AliasRow {
    @Id
    private String id;

    private String name;
    private String userIds;
    private int maxActivations;
    private boolean takeOver;
    private String mayCall;
    private String mayBeCalledBy;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    AliasRow() {}

    AliasRow(FunctionalAlias alias) {
        id = alias.id().toString();
        name = Columns.text(alias.name());
        userIds = Columns.identitySet(alias.users());
        maxActivations = alias.maxActivations();
        takeOver = alias.takeOver();
        mayCall = Columns.identitySet(alias.callable());
        mayBeCalledBy = Columns.identitySet(alias.callers());
    }

    FunctionalAlias toAlias() {
        return new FunctionalAlias(
                Identity.of(id),
                name,
                Columns.identitySet(userIds),
                maxActivations,
                takeOver,
                Columns.identitySet(mayCall),
                Columns.identitySet(mayBeCalledBy));
    }
}
