package org.mcptt.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** A user profile. */
@Entity
@Table(name = "user_profile")
class UserRow {
    @Id
    private String id;

    private String name;
    private String organisation;
    private String permissions;
    private String barredCalls;
    private String implicitAffiliations;
    private @Nullable Integer maxAffiliations;
    private @Nullable Integer maxCalls;
    private @Nullable Integer maxClients;

    @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
    UserRow() {}

    UserRow(User user) {
        id = user.id().toString();
        name = Columns.text(user.name());
        organisation = Columns.text(user.organisation());
        permissions = Columns.words(user.allow());
        barredCalls = Columns.words(user.barredCalls());
        implicitAffiliations =
                user.implicitAffiliations().stream().map(Identity::toString).collect(Collectors.joining(" "));
        maxAffiliations = Columns.nullable(user.maxAffiliations());
        maxCalls = Columns.nullable(user.maxCalls());
        maxClients = Columns.nullable(user.maxClients());
    }

    User toUser() {
        return new User(
                Identity.of(id),
                name,
                organisation,
                Columns.keywords(UserPermission.class, permissions),
                Columns.keywords(GroupType.class, barredCalls),
                Columns.split(implicitAffiliations).map(Identity::of).toList(),
                Columns.optional(maxAffiliations),
                Columns.optional(maxCalls),
                Columns.optional(maxClients));
    }
}
