package org.mcptt.persistence;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.protocol.Identity;

/** Users, groups and functional aliases. The same files are loaded at every start, so only what differs is written. */
final class StoredDirectory implements DirectoryStore {
    /** IDs in one "in" list. For more than these, reading the whole table is quicker. */
    private static final int MAX_LISTED = 500;

    private static final int MAX_QUEUED_ROWS = 2000;

    private final Sessions sessions;
    private final Writer writer;

    StoredDirectory(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<User> loadUsers() {
        return sessions.read(StoredDirectory::allUsers);
    }

    @Override
    public List<Group> loadGroups() {
        return sessions.read(StoredDirectory::allGroups);
    }

    @Override
    public List<FunctionalAlias> loadAliases() {
        return sessions.read(StoredDirectory::allAliases);
    }

    @Override
    public DirectoryChange loadAll() {
        awaitWrites();
        return DirectoryStore.super.loadAll();
    }

    /** A change that has timed out may still be in the middle of its commit. */
    private void awaitWrites() {
        try {
            writer.submit(tables -> {}).toCompletableFuture().join();
        } catch (CompletionException e) {
            throw new StorageException("the database does not answer", e);
        }
    }

    @Override
    public DirectoryChange load(Set<Identity> ids) {
        if (ids.size() > MAX_LISTED) {
            return loadAll();
        }
        awaitWrites();
        return sessions.read(tables -> new DirectoryChange(
                users(tables, "select * from user_profile where id in (?1)", text(ids)),
                groups(tables, text(ids)),
                allAliases(tables),
                Set.of()));
    }

    @Override
    public CompletionStage<Void> save(List<User> users, List<Group> groups, List<FunctionalAlias> aliases) {
        return apply(new DirectoryChange(users, groups, aliases, Set.of()));
    }

    @Override
    public CompletionStage<Void> apply(DirectoryChange change) {
        List<User> users = change.users();
        List<Group> groups = change.groups();
        List<FunctionalAlias> aliases = change.aliases();
        Map<Identity, User> usersById = byId(users, User::id);
        Map<Identity, Group> groupsById = byId(groups, Group::id);
        Map<Identity, FunctionalAlias> aliasesById = byId(aliases, FunctionalAlias::id);
        long rows = (long) users.size()
                + aliases.size()
                + groups.stream()
                        .mapToLong(group -> 1L + group.members().size())
                        .sum();
        Consumer<Tables> write = tables -> {
            for (String table : List.of("user_profile", "group_document", "functional_alias")) {
                delete(tables, table, List.copyOf(change.removed()));
            }
            if (!usersById.isEmpty()) {
                saveUsers(tables, usersById);
            }
            if (!groupsById.isEmpty()) {
                saveGroups(tables, groupsById);
            }
            if (!aliasesById.isEmpty()) {
                saveAliases(tables, aliasesById);
            }
        };
        return rows <= MAX_QUEUED_ROWS ? writer.submit(write) : beside(write);
    }

    /** A long transaction on the writer's thread would hold up log-ons and emergencies. No other write has these tables. */
    private CompletionStage<Void> beside(Consumer<Tables> write) {
        // The writer's own commits show that the database is up and takes this node's writes, and then sync the file.
        return writer.submit(tables -> {})
                .thenRunAsync(
                        () -> sessions.commit(write),
                        task -> PooledMailboxes.threads("mcptt-store-directory")
                                .newThread(task)
                                .start())
                .thenCompose(done -> writer.submit(tables -> {}));
    }

    private static List<User> allUsers(Tables tables) {
        return users(tables, "select * from user_profile");
    }

    private static List<User> users(Tables tables, String sql, Object... parameters) {
        return tables.select(UserRow.class, sql, parameters).stream()
                .map(UserRow::toUser)
                .toList();
    }

    private static List<Group> allGroups(Tables tables) {
        return join(
                tables.select(GroupRow.class, "select * from group_document"),
                tables.select(MemberRow.class, "select * from group_member"));
    }

    private static List<Group> groups(Tables tables, List<String> ids) {
        return join(
                tables.select(GroupRow.class, "select * from group_document where id in (?1)", ids),
                tables.select(MemberRow.class, "select * from group_member where group_id in (?1)", ids));
    }

    private static void saveUsers(Tables tables, Map<Identity, User> users) {
        Map<Identity, User> stored = byId(
                users.size() > MAX_LISTED
                        ? allUsers(tables)
                        : users(tables, "select * from user_profile where id in (?1)", text(users.keySet())),
                User::id);
        List<User> changed = users.values().stream()
                .filter(user -> !user.equals(stored.get(user.id())))
                .toList();
        delete(
                tables,
                "user_profile",
                changed.stream().map(User::id).filter(stored::containsKey).toList());
        tables.insert(changed.stream().map(UserRow::new).toList());
    }

    private static void saveGroups(Tables tables, Map<Identity, Group> groups) {
        Map<Identity, Group> stored =
                byId(groups.size() > MAX_LISTED ? allGroups(tables) : groups(tables, text(groups.keySet())), Group::id);
        List<Group> changed = groups.values().stream()
                .filter(group -> Optional.ofNullable(stored.get(group.id()))
                        .filter(group::isSameAs)
                        .isEmpty())
                .toList();
        delete(
                tables,
                "group_document",
                changed.stream().map(Group::id).filter(stored::containsKey).toList());
        tables.insert(changed.stream().map(GroupRow::new).toList());
        List<MemberRow> members = new ArrayList<>();
        for (Group group : changed) {
            int index = 0;
            for (Member member : group.members().values()) {
                members.add(new MemberRow(group.id(), index++, member));
            }
        }
        tables.insert(members);
    }

    private static List<FunctionalAlias> allAliases(Tables tables) {
        return tables.select(AliasRow.class, "select * from functional_alias").stream()
                .map(AliasRow::toAlias)
                .toList();
    }

    private static void saveAliases(Tables tables, Map<Identity, FunctionalAlias> aliases) {
        Map<Identity, FunctionalAlias> stored = byId(allAliases(tables), FunctionalAlias::id);
        List<FunctionalAlias> changed = aliases.values().stream()
                .filter(alias -> !alias.equals(stored.get(alias.id())))
                .toList();
        delete(
                tables,
                "functional_alias",
                changed.stream()
                        .map(FunctionalAlias::id)
                        .filter(stored::containsKey)
                        .toList());
        tables.insert(changed.stream().map(AliasRow::new).toList());
    }

    private static List<Group> join(List<GroupRow> groups, List<MemberRow> members) {
        Map<String, List<Member>> byGroup = members.stream()
                .sorted(Comparator.comparingInt(MemberRow::listIndex))
                .collect(Collectors.groupingBy(
                        MemberRow::groupId, Collectors.mapping(MemberRow::toMember, Collectors.toList())));
        return groups.stream()
                .map(row -> row.toGroup(byGroup.getOrDefault(row.id(), List.of())))
                .toList();
    }

    private static void delete(Tables tables, String table, List<Identity> ids) {
        for (int from = 0; from < ids.size(); from += MAX_LISTED) {
            tables.execute(
                    "delete from " + table + " where id in (?1)",
                    text(ids.subList(from, Math.min(from + MAX_LISTED, ids.size()))));
        }
    }

    private static List<String> text(Collection<Identity> ids) {
        return ids.stream().map(Identity::toString).toList();
    }

    /** Of entries with the same ID, the last is kept. */
    private static <T> Map<Identity, T> byId(List<T> entries, Function<T, Identity> id) {
        Map<Identity, T> byId = new LinkedHashMap<>();
        entries.forEach(entry -> byId.put(id.apply(entry), entry));
        return byId;
    }
}
