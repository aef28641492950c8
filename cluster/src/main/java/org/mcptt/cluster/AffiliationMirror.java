package org.mcptt.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Every group's affiliations, as their owners report them to all nodes. Any thread may call. */
final class AffiliationMirror {
    private final Post post;
    private final Map<Identity, Map<Identity, Set<ClientId>>> byGroup = new HashMap<>();

    /** What is reported while this node is still loading the database. */
    private final List<Message.Affiliated> early = new ArrayList<>();

    private @Nullable ParticipatingFunction users;

    AffiliationMirror(Post post) {
        this.post = post;
    }

    /** From now on the participating function, which has started with the same affiliations, hears of each change. */
    synchronized void start(List<Affiliation> stored, ParticipatingFunction participating) {
        stored.stream()
                .collect(Collectors.groupingBy(Affiliation::group))
                .forEach((group, affiliations) -> byGroup.put(group, byUser(affiliations)));
        users = participating;
        early.forEach(this::heard);
        early.clear();
    }

    synchronized Map<Identity, Set<ClientId>> of(Identity group) {
        return Map.copyOf(byGroup.getOrDefault(group, Map.of()));
    }

    void report(Identity group, Identity user, Set<ClientId> clients) {
        tell(new Message.Affiliated(
                group,
                user,
                clients.stream()
                        .map(client -> new Affiliation(group, user, client))
                        .toList()));
    }

    /** A new owner states them all, since the last may have died between a write and its report. */
    void report(Identity group, List<Affiliation> all) {
        tell(new Message.Affiliated(group, null, all));
    }

    /** Tells the participating function again of these users' affiliations. */
    synchronized void repeat(Set<Identity> wanted) {
        ParticipatingFunction listener = users;
        if (listener != null) {
            byGroup.forEach((group, affiliated) -> affiliated.forEach((user, clients) -> {
                if (wanted.contains(user)) {
                    listener.affiliationChanged(group, user, clients);
                }
            }));
        }
    }

    synchronized void heard(Message.Affiliated report) {
        ParticipatingFunction listener = users;
        if (listener == null) {
            early.add(report);
            return;
        }
        Map<Identity, Set<ClientId>> known = byGroup.computeIfAbsent(report.group(), group -> new HashMap<>());
        Map<Identity, Set<ClientId>> now = byUser(report.affiliations());
        Identity one = report.user();
        Set<Identity> concerned = new HashSet<>(one == null ? known.keySet() : Set.of(one));
        concerned.addAll(now.keySet());
        for (Identity user : concerned) {
            Set<ClientId> clients = now.getOrDefault(user, Set.of());
            Set<ClientId> before = clients.isEmpty() ? known.remove(user) : known.put(user, clients);
            if (one != null || !clients.equals(before)) {
                listener.affiliationChanged(report.group(), user, clients);
            }
        }
    }

    private void tell(Message.Affiliated report) {
        heard(report);
        post.toAll(report);
    }

    private static Map<Identity, Set<ClientId>> byUser(List<Affiliation> affiliations) {
        return affiliations.stream()
                .collect(Collectors.groupingBy(
                        Affiliation::user,
                        HashMap::new,
                        Collectors.mapping(Affiliation::client, Collectors.toUnmodifiableSet())));
    }
}
