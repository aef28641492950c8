package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** One local account. */
@Entity
@Table(name = "console_account")
class AccountRow {
    @Id
    private String name;

    private String role;
    private String passwordHash;
    private Instant created;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    AccountRow() {}

    AccountRow(AccessStore.Account account) {
        name = account.name();
        role = account.role();
        passwordHash = account.passwordHash();
        created = Columns.time(account.created());
    }

    AccessStore.Account toAccount() {
        return new AccessStore.Account(name, role, passwordHash, created);
    }
}
