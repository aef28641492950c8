package org.mcptt.domain.directory;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/**
 * Entries that are added or replaced, and entries that go.
 *
 * @param removed users, groups and functional aliases alike. One that also has a new entry changes its kind
 */
public record DirectoryChange(
        List<User> users, List<Group> groups, List<FunctionalAlias> aliases, Set<Identity> removed) {
    public static final DirectoryChange NONE = new DirectoryChange(List.of(), List.of(), List.of(), Set.of());

    public DirectoryChange {
        users = List.copyOf(users);
        groups = List.copyOf(groups);
        aliases = List.copyOf(aliases);
        removed = Set.copyOf(removed);
    }

    /** Every ID that it concerns. */
    public Set<Identity> ids() {
        return Stream.of(
                        users.stream().map(User::id),
                        groups.stream().map(Group::id),
                        aliases.stream().map(FunctionalAlias::id),
                        removed.stream())
                .flatMap(ids -> ids)
                .collect(Collectors.toSet());
    }

    /** Without the entries that a directory has just so. */
    public DirectoryChange newTo(Directory directory) {
        return new DirectoryChange(
                users.stream()
                        .filter(user ->
                                directory.user(user.id()).filter(user::equals).isEmpty())
                        .toList(),
                groups.stream()
                        .filter(group -> directory
                                .group(group.id())
                                .filter(group::isSameAs)
                                .isEmpty())
                        .toList(),
                aliases.stream()
                        .filter(alias -> directory
                                .alias(alias.id())
                                .filter(alias::equals)
                                .isEmpty())
                        .toList(),
                removed);
    }

    public boolean isEmpty() {
        return equals(NONE);
    }
}
