package org.mcptt.persistence;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.protocol.Identity;

/** Users and groups. The same files are loaded at every start, so only what differs is written. */
final class StoredDirectory implements DirectoryStore {
    private static final int CHUNK = 500;
    private static final Duration TIMEOUT_PER_ROW = Duration.ofMillis(2);

    private final Sessions sessions;
    private final Writer writer;

    StoredDirectory(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<User> loadUsers() {
        return sessions.read(tables -> tables.select(UserRow.class, "select * from user_profile").stream()
                .map(UserRow::toUser)
                .toList());
    }

    @Override
    public List<Group> loadGroups() {
        return sessions.read(tables -> join(
                tables.select(GroupRow.class, "select * from group_document"),
                tables.select(MemberRow.class, "select * from group_member")));
    }

    @Override
    public CompletionStage<Void> save(List<User> users, List<Group> groups) {
        List<List<User>> userChunks = chunks(users, User::id);
        List<List<Group>> groupChunks = chunks(groups, Group::id);
        long rows = users.size()
                + groups.stream()
                        .mapToLong(group -> 1L + group.members().size())
                        .sum();
        return writer.submit(Writer.TIMEOUT.plus(TIMEOUT_PER_ROW.multipliedBy(rows)), tables -> {
            userChunks.forEach(chunk -> saveUsers(tables, chunk));
            groupChunks.forEach(chunk -> saveGroups(tables, chunk));
        });
    }

    private static void saveUsers(Tables tables, List<User> users) {
        Set<User> stored =
                tables
                        .select(UserRow.class, "select * from user_profile where id in (?1)", ids(users, User::id))
                        .stream()
                        .map(UserRow::toUser)
                        .collect(Collectors.toSet());
        List<User> changed =
                users.stream().filter(user -> !stored.contains(user)).toList();
        if (!changed.isEmpty() && !stored.isEmpty()) {
            tables.execute("delete from user_profile where id in (?1)", ids(changed, User::id));
        }
        tables.insert(changed.stream().map(UserRow::new).toList());
    }

    private static void saveGroups(Tables tables, List<Group> groups) {
        List<String> ids = ids(groups, Group::id);
        Map<Identity, Group> stored = join(
                        tables.select(GroupRow.class, "select * from group_document where id in (?1)", ids),
                        tables.select(MemberRow.class, "select * from group_member where group_id in (?1)", ids))
                .stream()
                .collect(Collectors.toMap(Group::id, Function.identity()));
        List<Group> changed = groups.stream()
                .filter(group -> !same(group, stored.get(group.id())))
                .toList();
        if (!changed.isEmpty() && !stored.isEmpty()) {
            tables.execute("delete from group_document where id in (?1)", ids(changed, Group::id));
        }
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

    /** The order of the members counts, which it does not for equals. */
    private static boolean same(Group group, @Nullable Group stored) {
        return stored != null
                && group.equals(stored)
                && List.copyOf(group.members().keySet())
                        .equals(List.copyOf(stored.members().keySet()));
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

    private static <T> List<String> ids(List<T> entries, Function<T, Identity> id) {
        return entries.stream().map(id).map(Identity::toString).toList();
    }

    /** Of entries with the same ID, the last is kept. */
    private static <T> List<List<T>> chunks(List<T> entries, Function<T, Identity> id) {
        Map<Identity, T> byId = new LinkedHashMap<>();
        entries.forEach(entry -> byId.put(id.apply(entry), entry));
        List<T> distinct = List.copyOf(byId.values());
        return IntStream.iterate(0, from -> from < distinct.size(), from -> from + CHUNK)
                .mapToObj(from -> distinct.subList(from, Math.min(from + CHUNK, distinct.size())))
                .toList();
    }
}
