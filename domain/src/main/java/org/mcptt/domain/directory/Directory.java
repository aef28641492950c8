package org.mcptt.domain.directory;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.protocol.Identity;

/** Every user and group, in memory, for any thread to read. */
public final class Directory {
    private final Map<Identity, User> users = new ConcurrentHashMap<>();
    private final Map<Identity, Group> groups = new ConcurrentHashMap<>();
    private final Map<Identity, FunctionalAlias> aliases = new ConcurrentHashMap<>();

    public void put(FunctionalAlias alias) {
        aliases.put(alias.id(), alias);
    }

    public void put(User user) {
        users.put(user.id(), user);
    }

    public void put(Group group) {
        groups.put(group.id(), group);
    }

    public Optional<User> user(Identity id) {
        return Optional.ofNullable(users.get(id));
    }

    /** A user of a peer server has no profile here, and so gets one with no permissions. */
    public User profile(Identity id) {
        return user(id).orElseGet(() -> User.of(id));
    }

    public Optional<Group> group(Identity id) {
        return Optional.ofNullable(groups.get(id));
    }

    public Optional<FunctionalAlias> alias(Identity id) {
        return Optional.ofNullable(aliases.get(id));
    }

    /** A live view, in no order. */
    public Collection<FunctionalAlias> aliases() {
        return Collections.unmodifiableCollection(aliases.values());
    }

    /** False for a user who is not provisioned. */
    public boolean permits(Identity user, UserPermission permission) {
        return user(user).filter(profile -> profile.may(permission)).isPresent();
    }

    public boolean isMember(Identity group, Identity user) {
        return group(group).flatMap(document -> document.member(user)).isPresent();
    }

    /** A live view, in no order. */
    public Collection<User> users() {
        return Collections.unmodifiableCollection(users.values());
    }

    /** A live view, in no order. */
    public Collection<Group> groups() {
        return Collections.unmodifiableCollection(groups.values());
    }
}
