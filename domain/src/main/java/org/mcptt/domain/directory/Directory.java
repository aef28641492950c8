package org.mcptt.domain.directory;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/** Every user and group, in memory, for any thread to read. */
public final class Directory {
    private final Entries<User> users = new Entries<>();
    private final Entries<Group> groups = new Entries<>();
    private final Entries<FunctionalAlias> aliases = new Entries<>();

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
        return users.get(id);
    }

    /** A user of a peer server has no profile here, and so gets one with no permissions. */
    public User profile(Identity id) {
        return user(id).orElseGet(() -> User.of(id));
    }

    public Optional<Group> group(Identity id) {
        return groups.get(id);
    }

    public Optional<FunctionalAlias> alias(Identity id) {
        return aliases.get(id);
    }

    /** A live view, in no order. */
    public Collection<FunctionalAlias> aliases() {
        return aliases.all();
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
        return users.all();
    }

    /** A live view, in no order. */
    public Collection<Group> groups() {
        return groups.all();
    }

    /** By ID, from the first or from behind one. The stream costs only as much as is read of it. */
    public Stream<User> usersAfter(Optional<Identity> last) {
        return users.after(last);
    }

    public Stream<Group> groupsAfter(Optional<Identity> last) {
        return groups.after(last);
    }

    public Stream<FunctionalAlias> aliasesAfter(Optional<Identity> last) {
        return aliases.after(last);
    }

    /** The name of a user, group or functional alias that has one. */
    public Optional<String> name(Identity id) {
        return user(id).map(User::name)
                .or(() -> group(id).map(Group::name))
                .or(() -> alias(id).map(FunctionalAlias::name))
                .filter(name -> !name.isEmpty());
    }

    /** One thread at a time may call. A reader may see a part of the change, but no new member before its user. */
    public void apply(DirectoryChange change) {
        for (Identity id : change.removed()) {
            groups.remove(id);
            aliases.remove(id);
            users.remove(id);
        }
        change.users().forEach(this::put);
        change.groups().forEach(this::put);
        change.aliases().forEach(this::put);
    }
}
