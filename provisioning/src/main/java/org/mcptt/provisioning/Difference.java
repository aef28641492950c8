package org.mcptt.provisioning;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.protocol.Identity;

/** What a set of files would do to a directory, entry by entry. */
public record Difference(Section<User> users, Section<Group> groups, Section<FunctionalAlias> aliases) {
    /** The entries of one kind that the files give, sorted by ID. */
    public record Section<T>(List<Change<T>> changes, List<Change<T>> unchanged) {
        public long added() {
            return changes.stream().filter(change -> change.before() == null).count();
        }

        public long changed() {
            return changes.size() - added();
        }

        /** The added and changed entries, as they are to be. */
        public List<T> results() {
            return changes.stream().map(Change::after).toList();
        }

        private boolean startsFrom(Function<Identity, Optional<T>> stored) {
            return Stream.concat(changes.stream(), unchanged.stream())
                    .allMatch(change ->
                            same(change.before(), stored.apply(change.id()).orElse(null)));
        }
    }

    /** @param before absent for an entry that is new */
    public record Change<T>(Identity id, @Nullable T before, T after) {}

    public static Difference of(Provisioning given, Directory known) {
        return new Difference(
                section(given.users(), User::id, known::user),
                section(given.groups(), Group::id, known::group),
                section(given.aliases(), FunctionalAlias::id, known::alias));
    }

    /** Whether each entry that the files give is in this directory as it was when they were compared. */
    public boolean startsFrom(Directory directory) {
        return users.startsFrom(directory::user)
                && groups.startsFrom(directory::group)
                && aliases.startsFrom(directory::alias);
    }

    /** Whether both would add and change the same. */
    public boolean hasChangesOf(Difference other) {
        return users.changes().equals(other.users.changes())
                && groups.changes().equals(other.groups.changes())
                && aliases.changes().equals(other.aliases.changes());
    }

    /** The number of entries that are added or changed. */
    public int size() {
        return users.changes().size()
                + groups.changes().size()
                + aliases.changes().size();
    }

    /** One of those, for people to read. Users come first, then groups. */
    public ObjectNode describe(int index) {
        int group = index - users.changes().size();
        int alias = group - groups.changes().size();
        if (group < 0) {
            return ChangeText.of("user", users.changes().get(index), ProvisioningJson::user);
        }
        return alias < 0
                ? ChangeText.of("group", groups.changes().get(group), ProvisioningJson::group)
                : ChangeText.of("functional-alias", aliases.changes().get(alias), ProvisioningJson::alias);
    }

    private static <T> Section<T> section(
            List<T> given, Function<T, Identity> id, Function<Identity, Optional<T>> stored) {
        List<Change<T>> changes = new ArrayList<>();
        List<Change<T>> unchanged = new ArrayList<>();
        for (T entry : given) {
            T before = stored.apply(id.apply(entry)).orElse(null);
            if (before != null && same(before, entry)) {
                // The copy that was read need not be kept.
                unchanged.add(new Change<>(id.apply(before), before, before));
            } else {
                changes.add(new Change<>(id.apply(entry), before, entry));
            }
        }
        return new Section<>(List.copyOf(changes), List.copyOf(unchanged));
    }

    private static boolean same(@Nullable Object one, @Nullable Object other) {
        if (one instanceof Group a && other instanceof Group b) {
            return a.isSameAs(b);
        }
        return Objects.equals(one, other);
    }
}
