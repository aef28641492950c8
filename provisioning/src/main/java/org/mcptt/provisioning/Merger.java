package org.mcptt.provisioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/**
 * Combines what the files say with what is already known. An entry of a document replaces the one with its ID; CSV rows
 * come after all documents, whatever the order of the files, and change only what they have a value for.
 */
final class Merger {
    /** A row of a CSV file; an empty name or organisation was not given. */
    record Row(Place place, Identity id, String name, String organisation, List<Identity> groups) {}

    private static final String USER = "a user";
    private static final String GROUP = "a group";
    private static final String ALIAS = "a functional alias";

    private final Directory known;
    private final Reading reading;
    private final Map<Identity, User> users = new HashMap<>();
    private final Map<Identity, Group> groups = new HashMap<>();
    private final Map<Identity, Place> members = new LinkedHashMap<>();
    private final Map<Identity, Place> groupsOfUsers = new LinkedHashMap<>();
    private final Map<Identity, FunctionalAlias> aliases = new HashMap<>();
    private final Map<Identity, Place> listedUsers = new LinkedHashMap<>();
    private final Map<Identity, Place> listedCallees = new LinkedHashMap<>();
    private final Map<Identity, Place> listedAliases = new LinkedHashMap<>();
    private final Map<Identity, String> namesOfMembers = new HashMap<>();
    private final List<Row> rows = new ArrayList<>();
    private final List<Row> expected = new ArrayList<>();

    Merger(Directory known) {
        this(known, ReadingListener.NONE);
    }

    Merger(Directory known, ReadingListener listener) {
        this.known = known;
        this.reading = new Reading(listener);
    }

    Reading reading() {
        return reading;
    }

    void define(Place place, User user) {
        requireFree(place, user.id(), USER);
        users.put(user.id(), user);
    }

    void define(Place place, Group group) {
        requireFree(place, group.id(), GROUP);
        groups.put(group.id(), group);
    }

    void define(Place place, FunctionalAlias alias) {
        requireFree(place, alias.id(), ALIAS);
        aliases.put(alias.id(), alias);
    }

    private void requireFree(Place place, Identity id, String kind) {
        String taken = kindOf(id).orElse(kind);
        if (!taken.equals(kind)) {
            throw place.error(id + " is " + taken + ", so it cannot also be " + kind);
        }
    }

    private Optional<String> kindOf(Identity id) {
        return user(id).map(user -> USER)
                .or(() -> group(id).map(group -> GROUP))
                .or(() -> alias(id).map(alias -> ALIAS));
    }

    /** In a list of a user profile or of a functional alias. */
    void mentionUser(Place place, Identity id) {
        listedUsers.putIfAbsent(id, place);
    }

    /** In a list that takes users and functional aliases alike. */
    void mentionCallee(Place place, Identity id) {
        listedCallees.putIfAbsent(id, place);
    }

    void mentionAlias(Place place, Identity id) {
        listedAliases.putIfAbsent(id, place);
    }

    void mentionMember(Place place, Identity id) {
        members.putIfAbsent(id, place);
    }

    /** The name that a member gets who has no user entry. */
    void suggestName(Identity member, String name) {
        namesOfMembers.putIfAbsent(member, name);
    }

    /** A user profile lists these groups, but only a group's own entry makes members. */
    void expectMember(Place place, Identity user, List<Identity> ofGroups) {
        expected.add(new Row(place, user, "", "", ofGroups));
    }

    void mentionGroupOfUser(Place place, Identity id) {
        groupsOfUsers.putIfAbsent(id, place);
    }

    void update(Row row) {
        rows.add(row);
    }

    Provisioning finish() {
        checkGroupsOfUsers();
        rows.forEach(this::updateUser);
        addMembersOfRows();
        addUsersForMembers();
        checkListedUsers();
        checkListedAliases();
        expected.forEach(this::warnUnlessMember);
        reading.finish();
        return new Provisioning(
                users.values().stream().sorted(Comparator.comparing(User::id)).toList(),
                groups.values().stream().sorted(Comparator.comparing(Group::id)).toList(),
                aliases.values().stream()
                        .sorted(Comparator.comparing(FunctionalAlias::id))
                        .toList());
    }

    private void warnUnlessMember(Row row) {
        row.groups().stream()
                .filter(id -> group(id).flatMap(group -> group.member(row.id())).isEmpty())
                .forEach(id -> reading.warn(
                        row.place(),
                        row.id() + " is no member of " + id + "; only the group's document can make them one"));
    }

    private void checkListedUsers() {
        checkListed(
                listedUsers,
                Stream.concat(
                        newly(Merger::onlyUsersNamedBy),
                        aliases.values().stream().flatMap(alias -> alias.users().stream())),
                false);
        checkListed(listedCallees, newly(Merger::calleesNamedBy), true);
    }

    /**
     * One who is unknown here may be a user of another server.
     *
     * @param standing those named by entries that no later file has replaced
     */
    private void checkListed(Map<Identity, Place> listed, Stream<Identity> standing, boolean orAlias) {
        listed.keySet()
                .removeIf(id -> user(id).isPresent() || (orAlias && alias(id).isPresent()));
        if (listed.isEmpty()) {
            return;
        }
        listed.keySet().retainAll(standing.collect(Collectors.toSet()));
        Map<String, Identity> caseless = usersInLowerCase();
        if (orAlias) {
            Stream.concat(known.aliases().stream(), aliases.values().stream())
                    .forEach(alias -> caseless.putIfAbsent(lowerCase(alias.id()), alias.id()));
        }
        listed.forEach((id, place) -> {
            Optional<String> kind = kindOf(id);
            if (kind.isPresent()) {
                throw place.error(id + " is " + kind.get() + ", but only a user" + (orAlias ? " or " + ALIAS : "")
                        + " can be named here");
            }
            Identity similar = caseless.get(lowerCase(id));
            if (similar != null) {
                throw place.error("unknown " + (user(similar).isPresent() ? "user " : "functional alias ") + id
                        + "; did you mean " + similar + "?");
            }
        });
    }

    private static Stream<Identity> calleesNamedBy(User user) {
        PrivateCallRules rules = user.privateCalls();
        return Stream.concat(rules.callable().stream(), rules.transferTargets().stream());
    }

    /** A functional alias can be called, and be the target of a transfer, but is in none of these. */
    private static Stream<Identity> onlyUsersNamedBy(User user) {
        PrivateCallRules rules = user.privateCalls();
        return Stream.of(
                        rules.callers().stream(),
                        rules.remoteGroupSelection().stream(),
                        rules.emergencyRecipient().stream())
                .flatMap(ids -> ids);
    }

    private void checkListedAliases() {
        Set<Identity> listed = aliases.values().stream()
                .flatMap(alias -> Stream.concat(alias.callable().stream(), alias.callers().stream()))
                .collect(Collectors.toSet());
        listedAliases.forEach((id, place) -> {
            if (listed.contains(id) && alias(id).isEmpty()) {
                throw place.error(kindOf(id)
                        .map(kind -> id + " is " + kind + ", but only a functional alias can be named here")
                        .orElse("unknown functional alias " + id));
            }
        });
    }

    /** Files with no groups may be those of a participating function, whose groups another server has. */
    private void checkGroupsOfUsers() {
        if (groups.isEmpty()) {
            return;
        }
        Set<Identity> listed = newly(Merger::groupsNamedBy).collect(Collectors.toSet());
        groupsOfUsers.forEach((id, place) -> {
            if (listed.contains(id) && group(id).isEmpty()) {
                throw unknownGroup(place, id);
            }
        });
    }

    /** What is stored already is no typing error, and must not keep an export from being read. */
    private Stream<Identity> newly(Function<User, Stream<Identity>> namedBy) {
        return users.values().stream().flatMap(user -> {
            Set<Identity> stored = namedBy.apply(known.profile(user.id())).collect(Collectors.toSet());
            return namedBy.apply(user).filter(id -> !stored.contains(id));
        });
    }

    private static Stream<Identity> groupsNamedBy(User user) {
        return Stream.concat(user.implicitAffiliations().stream(), user.dedicatedGroups().all().stream());
    }

    private static ProvisioningException unknownGroup(Place place, Identity id) {
        return place.error("unknown group " + id + "; define it in a YAML or JSON file");
    }

    private void updateUser(Row row) {
        User old = user(row.id()).orElseGet(() -> User.of(row.id()));
        define(
                row.place(),
                new User(
                        old.id(),
                        row.name().isEmpty() ? old.name() : row.name(),
                        row.organisation().isEmpty() ? old.organisation() : row.organisation(),
                        old.allow(),
                        old.barredCalls(),
                        old.implicitAffiliations(),
                        old.maxAffiliations(),
                        old.maxCalls(),
                        old.maxClients(),
                        old.dedicatedGroups(),
                        old.privateCalls(),
                        old.server()));
    }

    private void addMembersOfRows() {
        // Beside a file of groups, an unknown group is a typing error. With none, the rows are all there is.
        boolean rowsMakeGroups = groups.isEmpty();
        Map<Identity, Map<Identity, Member>> lists = new HashMap<>();
        for (Row row : rows) {
            for (Identity id : row.groups()) {
                if (group(id).isEmpty()) {
                    if (!rowsMakeGroups) {
                        throw unknownGroup(row.place(), id);
                    }
                    define(row.place(), Group.of(id, GroupType.PREARRANGED, List.of()));
                }
                lists.computeIfAbsent(
                                id,
                                key -> new LinkedHashMap<>(
                                        group(key).orElseThrow().members()))
                        .putIfAbsent(row.id(), Member.of(row.id()));
            }
        }
        lists.forEach((id, list) -> {
            Group old = group(id).orElseThrow();
            groups.put(
                    id,
                    new Group(
                            id,
                            old.name(),
                            old.type(),
                            old.allow(),
                            list,
                            old.disabled(),
                            old.preconfiguredOnly(),
                            old.policy(),
                            old.server()));
        });
    }

    /** A member with no entry of their own is a user with every default. */
    private void addUsersForMembers() {
        Set<Identity> listed = groups.values().stream()
                .flatMap(group -> group.members().keySet().stream())
                .collect(Collectors.toCollection(HashSet::new));
        members.keySet().removeIf(id -> !listed.contains(id) || user(id).isPresent());
        if (members.isEmpty()) {
            return;
        }
        Map<String, Identity> caseless = usersInLowerCase();
        members.forEach((id, place) -> {
            Identity similar = caseless.get(lowerCase(id));
            if (similar != null) {
                throw place.error("the member " + id + " has no user entry; did you mean " + similar + "?");
            }
            updateUser(new Row(place, id, namesOfMembers.getOrDefault(id, ""), "", List.of()));
        });
    }

    private Map<String, Identity> usersInLowerCase() {
        Map<String, Identity> caseless = new HashMap<>();
        Stream.concat(known.users().stream(), users.values().stream())
                .forEach(user -> caseless.put(lowerCase(user.id()), user.id()));
        return caseless;
    }

    private static String lowerCase(Identity id) {
        return id.toString().toLowerCase(Locale.ROOT);
    }

    Optional<User> user(Identity id) {
        return Optional.ofNullable(users.get(id)).or(() -> known.user(id));
    }

    Optional<Group> group(Identity id) {
        return Optional.ofNullable(groups.get(id)).or(() -> known.group(id));
    }

    private Optional<FunctionalAlias> alias(Identity id) {
        return Optional.ofNullable(aliases.get(id)).or(() -> known.alias(id));
    }
}
