package org.mcptt.server.directory;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.protocol.Identity;

/** Works out what else has to change when an entry goes. */
public final class Removal {
    private Removal() {}

    /** Lists in other users' profiles keep the ID, because an incoming-private-call-list that fell empty would let anybody call. */
    public static DirectoryChange ofUser(Identity user, Directory directory) {
        requireUnused(
                user,
                "the emergency-private-recipient",
                directory.users().stream()
                        .filter(other -> !other.id().equals(user)
                                && other.privateCalls().emergencyRecipient().equals(Optional.of(user)))
                        .map(User::id));
        return new DirectoryChange(
                List.of(),
                directory.groups().stream()
                        .filter(group -> group.members().containsKey(user))
                        .map(group -> group.withMembers(Group.byId(group.members().values().stream()
                                .filter(member -> !member.id().equals(user))
                                .toList())))
                        .toList(),
                directory.aliases().stream()
                        .filter(alias -> alias.users().contains(user))
                        .map(alias -> new FunctionalAlias(
                                alias.id(),
                                alias.name(),
                                Set.copyOf(without(alias.users(), user)),
                                alias.maxActivations(),
                                alias.takeOver(),
                                alias.callable(),
                                alias.callers()))
                        .toList(),
                Set.of(user));
    }

    /** Throws {@link ConflictException} rather than leave a user with nowhere to call for help. */
    public static DirectoryChange ofGroup(Identity group, Directory directory, EmergencyStore.Contents open) {
        if (Stream.concat(
                        open.states().stream().map(GroupEmergency::group),
                        open.alerts().stream().map(Alert::group))
                .anyMatch(group::equals)) {
            throw new ConflictException(group + " has an emergency, an imminent peril or an alert. Cancel that first.");
        }
        requireUnused(
                group,
                "the emergency-group, imminent-peril-group or alert-group",
                directory.users().stream()
                        .filter(user -> user.dedicatedGroups().all().contains(group))
                        .map(User::id));
        return new DirectoryChange(
                directory.users().stream()
                        .filter(user -> user.implicitAffiliations().contains(group))
                        .map(user -> user.withImplicitAffiliations(without(user.implicitAffiliations(), group)))
                        .toList(),
                List.of(),
                List.of(),
                Set.of(group));
    }

    /** Throws {@link ConflictException} while another alias lists it, since an empty list allows every call. */
    public static DirectoryChange ofAlias(Identity alias, Directory directory) {
        requireUnused(
                alias,
                "in may-call or may-be-called-by",
                directory.aliases().stream()
                        .filter(other -> !other.id().equals(alias)
                                && (other.callable().contains(alias)
                                        || other.callers().contains(alias)))
                        .map(FunctionalAlias::id));
        return new DirectoryChange(List.of(), List.of(), List.of(), Set.of(alias));
    }

    private static void requireUnused(Identity id, String place, Stream<Identity> users) {
        List<Identity> all = users.sorted().toList();
        if (!all.isEmpty()) {
            throw new ConflictException(id + " is " + place + " of " + all.get(0)
                    + (all.size() > 1 ? " and " + (all.size() - 1) + " more" : "") + ". Change that first.");
        }
    }

    private static List<Identity> without(Collection<Identity> ids, Identity one) {
        return ids.stream().filter(id -> !id.equals(one)).toList();
    }
}
