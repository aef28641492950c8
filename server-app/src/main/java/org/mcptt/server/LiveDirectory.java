package org.mcptt.server;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.cluster.Node;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.session.Homes;
import org.mcptt.participating.UserControl;
import org.mcptt.protocol.Identity;
import org.mcptt.server.directory.ConflictException;
import org.mcptt.server.directory.Effects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the two functions and the cluster follow a change of the directory. */
record LiveDirectory(
        Directory directory, Roles roles, ControllingServer controlling, UserControl users, Optional<Node> node)
        implements Effects {
    private static final Logger LOG = LoggerFactory.getLogger(LiveDirectory.class);

    @Override
    public void check(DirectoryChange change) {
        if (roles.peers().homes().controlling().isEmpty()) {
            requireDedicatedGroups(change);
        }
        roles.moved(change).stream().sorted().findFirst().ifPresent(id -> {
            throw new ConflictException(
                    "The server of " + id
                            + " cannot be changed, or be a new partner, while this one runs. Put it in a provision file, and restart.");
        });
    }

    @Override
    public Runnable apply(DirectoryChange stored) {
        Set<Identity> moved = roles.moved(stored);
        if (!moved.isEmpty()) {
            LOG.warn(
                    "{} entries, such as {}, have another server now, and stay as they were until a restart",
                    moved.size(),
                    Collections.min(moved));
        }
        DirectoryChange change = roles.local(stored, moved).newTo(directory);
        Homes homes = roles.peers().homes();
        List<Identity> goneUsers = change.removed().stream()
                .filter(id -> directory.user(id).isPresent())
                .toList();
        List<Identity> goneGroups = change.removed().stream()
                .filter(id -> directory.group(id).isPresent())
                .toList();
        List<Identity> goneAliases = change.removed().stream()
                .filter(id -> directory.alias(id).isPresent())
                .toList();
        Set<Identity> newUsers = change.users().stream()
                .map(User::id)
                .filter(id -> directory.user(id).isEmpty())
                .collect(Collectors.toSet());
        Map<Identity, List<Identity>> implicit = newImplicitAffiliations(change);

        // Only the entry says where a partner's group is, so its users leave it first.
        goneGroups.stream()
                .filter(id -> !homes.ofGroup(id).equals(homes.controlling()))
                .forEach(id -> users.leave(id).toCompletableFuture().join());
        node.ifPresent(own ->
                change.groups().stream().filter(homes::owns).map(Group::id).forEach(own::add));
        directory.apply(change);
        node.ifPresent(own -> goneGroups.forEach(own::remove));
        node.ifPresent(own -> own.usersAdded(newUsers));

        Stream.concat(change.groups().stream().map(Group::id), goneGroups.stream())
                .forEach(controlling.groups()::documentChanged);
        Stream.concat(change.aliases().stream().map(FunctionalAlias::id), goneAliases.stream())
                .forEach(alias -> controlling
                        .aliases()
                        .definitionChanged(alias, node.map(Node::ownsAliases).orElse(true)));
        goneUsers.forEach(users::removed);
        return () -> implicit.forEach(users::affiliate);
    }

    /** With no server to take unknown groups, a mistyped one would bar the user's every call for help. */
    private void requireDedicatedGroups(DirectoryChange change) {
        Set<Identity> added = change.groups().stream().map(Group::id).collect(Collectors.toSet());
        for (User user : change.users()) {
            List<Identity> before =
                    directory.profile(user.id()).dedicatedGroups().all();
            user.dedicatedGroups().all().stream()
                    .filter(group -> !before.contains(group)
                            && !added.contains(group)
                            && directory.group(group).isEmpty())
                    .findFirst()
                    .ifPresent(group -> {
                        throw new ConflictException(user.id() + " could call for help only in " + group
                                + ", and there is no such group. Add it first.");
                    });
        }
    }

    /** By logged-on user: the groups that the profile newly lists, and those it lists that the user has become a member of. */
    private Map<Identity, List<Identity>> newImplicitAffiliations(DirectoryChange change) {
        Map<Identity, List<Identity>> added = new HashMap<>();
        BiConsumer<Identity, Identity> add = (user, group) -> {
            if (users.isLoggedOn(user)) {
                added.computeIfAbsent(user, same -> new ArrayList<>()).add(group);
            }
        };
        Map<Identity, User> changed =
                change.users().stream().collect(Collectors.toMap(User::id, user -> user, (first, last) -> last));
        for (User user : change.users()) {
            Set<Identity> before = Set.copyOf(directory.profile(user.id()).implicitAffiliations());
            user.implicitAffiliations().stream()
                    .filter(group -> !before.contains(group))
                    .forEach(group -> add.accept(user.id(), group));
        }
        for (Group group : change.groups()) {
            group.members().keySet().stream()
                    .filter(user -> !directory.isMember(group.id(), user))
                    .filter(user -> changed.getOrDefault(user, directory.profile(user))
                            .implicitAffiliations()
                            .contains(group.id()))
                    .forEach(user -> add.accept(user, group.id()));
        }
        return added;
    }
}
