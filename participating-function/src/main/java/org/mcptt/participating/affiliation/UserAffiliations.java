package org.mcptt.participating.affiliation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.session.Watchers;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.presence.Presence;

/**
 * The affiliations of one user's clients. The owner of each group has the last word; what it has not answered yet lies
 * over what it has confirmed. Methods run in the user's mailbox, unless they say otherwise.
 */
public final class UserAffiliations {
    /** The groups of a user whose profile sets no N2. */
    public static final int MAX_GROUPS = 10_000;

    /** The clients last asked for, and how many requests for the group are under way. */
    private record Requested(Set<ClientId> clients, int count) {}

    /** A client that a call is affiliating implicitly. */
    private record Joining(Identity group, ClientId client) {}

    private final Supplier<User> profile;
    private final Identity user;
    private final Mailbox mailbox;
    private final Directory directory;
    private final ControllingFunction controlling;
    private final Map<Identity, Set<ClientId>> confirmed = new HashMap<>();
    private final Map<Identity, Requested> requested = new HashMap<>();
    private final List<Joining> joining = new ArrayList<>();

    /** Clients that another server's group was asked for in vain. Its owner may affiliate them yet. */
    private final Map<Identity, Set<ClientId>> doubted = new HashMap<>();

    private final Watchers<Presence> watchers = new Watchers<>();

    public UserAffiliations(
            Supplier<User> profile, Mailbox mailbox, Directory directory, ControllingFunction controlling) {
        this.profile = profile;
        this.user = profile.get().id();
        this.mailbox = mailbox;
        this.directory = directory;
        this.controlling = controlling;
    }

    /** Takes up an affiliation that is in the store. */
    public void restore(Identity group, ClientId client) {
        confirmed.merge(group, Set.of(client), UserAffiliations::union);
    }

    /** The owner of a group reports (9.2.2.2.7). The answer to a request of ours is notified with that request. */
    public void confirmed(Identity group, Set<ClientId> clients) {
        Set<ClientId> before = clients.isEmpty() ? confirmed.remove(group) : confirmed.put(group, clients);
        doubt(group, doubted.getOrDefault(group, Set.of()));
        if (!requested.containsKey(group) && !clients.equals(before == null ? Set.of() : before)) {
            watchers.show(() -> presence(null));
        }
    }

    /** The groups that a client is affiliated to, sorted. */
    public List<Identity> groupsOf(ClientId client) {
        return confirmed.entrySet().stream()
                .filter(entry -> entry.getValue().contains(client))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    /**
     * Sets the whole list of groups for each of some clients (9.2.2.2.3). A group that is refused, or is past N2, shows
     * only by its absence from the NOTIFY, which follows the answer.
     */
    public void replace(
            Map<ClientId, List<Identity>> wanted, @Nullable String publicationId, Consumer<Optional<Refusal>> answer) {
        RefusedException.require(
                union(clients(), wanted.keySet()).size() <= Mcptt.MAX_CLIENTS
                        || wanted.values().stream().allMatch(List::isEmpty),
                WarningCode.TOO_MANY_AFFILIATIONS);
        request(changes(wanted))
                .thenAcceptAsync(
                        refusal -> {
                            answer.accept(refusal);
                            watchers.show(() -> presence(publicationId));
                        },
                        mailbox);
    }

    /** Adds groups to some clients and takes others away. */
    public CompletionStage<Optional<Refusal>> amend(Set<ClientId> clients, List<Identity> add, List<Identity> drop) {
        Set<Identity> dropped = Set.copyOf(drop);
        Map<ClientId, List<Identity>> wanted = new HashMap<>();
        for (ClientId client : clients) {
            Stream<Identity> held =
                    groups().stream().filter(group -> wanted(group).contains(client));
            wanted.put(
                    client,
                    Stream.concat(held, add.stream())
                            .filter(group -> !dropped.contains(group))
                            .toList());
        }
        return change(wanted);
    }

    /** Takes a group away from all clients. */
    public void leave(Identity group) {
        amend(wanted(group), List.of(), List.of(group));
    }

    /** Ends every affiliation of a client that has logged off; with the last client, all others and the subscriptions too. */
    public CompletionStage<Optional<Refusal>> logOff(ClientId client, boolean last) {
        Map<ClientId, List<Identity>> wanted = new HashMap<>();
        (last ? clients() : Set.of(client)).forEach(each -> wanted.put(each, List.of()));
        if (last) {
            doubted.values().forEach(clients -> clients.forEach(each -> wanted.put(each, List.of())));
        }

        return change(wanted)
                .whenCompleteAsync(
                        (refusal, failure) -> {
                            if (last && groups().isEmpty()) {
                                watchers.end(user);
                            }
                        },
                        mailbox);
    }

    /**
     * Checks N2 for a call that affiliates its client implicitly (9.2.2.2.12), and keeps the place. The owner of the
     * group reports the affiliation if the call succeeds.
     *
     * @param urgent for an emergency, an imminent peril or an alert, which may go past N2
     * @return to be told once whether the call has been answered or has failed
     */
    public Consumer<Boolean> reserve(Identity group, ClientId client, boolean urgent) {
        Set<Identity> groups = groups();
        RefusedException.require(
                urgent || groups.contains(group) || groups.size() < limit(), WarningCode.TOO_MANY_AFFILIATIONS);
        Joining entry = new Joining(group, client);
        joining.add(entry);
        return answered -> {
            joining.remove(entry);
            if (answered) {
                // A request that was made before the join does not list the client, and must not count against it.
                requested.computeIfPresent(
                        group,
                        (id, earlier) -> new Requested(union(earlier.clients(), Set.of(client)), earlier.count()));
                return;
            }
            // The owner may have affiliated the client all the same, with its report still on the way: that is undone.
            // An emergency stands though its call fails, and so does the affiliation that came with it.
            if (!urgent && !wanted(group).contains(client)) {
                request(Map.of(group, wanted(group)));
            }
        };
    }

    /** Any thread may call. */
    public Watch watch(Identity subscriber, Watcher<Presence> watcher) {
        mailbox.execute(() -> watchers.add(subscriber, watcher, presence(null)));
        return () -> mailbox.execute(() -> watchers.remove(subscriber, watcher));
    }

    /** A change that nobody has published, so there is a NOTIFY only if something did change. */
    private CompletionStage<Optional<Refusal>> change(Map<ClientId, List<Identity>> wanted) {
        Map<Identity, Set<ClientId>> changes = changes(wanted);
        return changes.isEmpty()
                ? Outcomes.success()
                : request(changes)
                        .whenCompleteAsync((refusal, failure) -> watchers.show(() -> presence(null)), mailbox);
    }

    /** The groups that need a request, each with all its clients. Past N2, groups already held are the ones kept. */
    private Map<Identity, Set<ClientId>> changes(Map<ClientId, List<Identity>> wanted) {
        Map<Identity, Set<ClientId>> after = new LinkedHashMap<>();
        Set<Identity> held = groups();
        for (Identity group : held) {
            Set<ClientId> others = new HashSet<>(wanted(group));
            others.removeAll(wanted.keySet());
            after.put(group, others);
        }
        wanted.forEach((client, groups) -> groups.forEach(
                group -> after.computeIfAbsent(group, id -> new HashSet<>()).add(client)));
        long room = limit()
                - after.entrySet().stream()
                        .filter(entry -> held.contains(entry.getKey())
                                && !entry.getValue().isEmpty())
                        .count();
        Map<Identity, Set<ClientId>> changes = new LinkedHashMap<>();
        for (Map.Entry<Identity, Set<ClientId>> entry : after.entrySet()) {
            Identity group = entry.getKey();
            if (held.contains(group)) {
                // One that is still under way is asked for again: this answer too must wait until it is stored.
                if (requested.containsKey(group) || !entry.getValue().equals(confirmed.get(group))) {
                    changes.put(group, entry.getValue());
                }
            } else if (room > 0 && (controlling.isForeign(group) || directory.isMember(group, user))) {
                room--;
                changes.put(group, entry.getValue());
            }
        }
        doubted.forEach((group, clients) -> {
            if (!Collections.disjoint(clients, wanted.keySet())) {
                changes.putIfAbsent(group, held.contains(group) ? after.getOrDefault(group, Set.of()) : Set.of());
            }
        });
        return changes;
    }

    /** 9.2.2.2.6. Only a failure of the owner itself fails the whole; a refusal is an answer. */
    private CompletionStage<Optional<Refusal>> request(Map<Identity, Set<ClientId>> changes) {
        List<CompletionStage<Optional<Refusal>>> outcomes = new ArrayList<>();
        changes.forEach((group, clients) -> {
            requested.merge(
                    group, new Requested(clients, 1), (before, next) -> new Requested(clients, before.count() + 1));
            outcomes.add(controlling
                    .affiliate(group, user, clients)
                    .thenApplyAsync(refusal -> answered(group, clients, refusal), mailbox));
        });
        return Outcomes.all(outcomes);
    }

    private Optional<Refusal> answered(Identity group, Set<ClientId> asked, Optional<Refusal> refusal) {
        requested.computeIfPresent(
                group,
                (id, before) -> before.count() == 1 ? null : new Requested(before.clients(), before.count() - 1));
        if (refusal.filter(given -> given.status() == 403).isPresent()) {
            confirmed.remove(group);
        }
        boolean refused = refusal.filter(given -> given.status() < 500 && given.status() != 480)
                .isPresent();
        doubt(group, refused || !controlling.isForeign(group) ? Set.of() : asked);
        return refusal.filter(given -> given.status() >= 500);
    }

    private void doubt(Identity group, Set<ClientId> asked) {
        Set<ClientId> open = new HashSet<>(asked);
        open.removeAll(confirmed.getOrDefault(group, Set.of()));
        if (open.isEmpty()) {
            doubted.remove(group);
        } else {
            doubted.put(group, open);
        }
    }

    private int limit() {
        return Math.min(profile.get().maxAffiliations().orElse(MAX_GROUPS), MAX_GROUPS);
    }

    private Set<ClientId> wanted(Identity group) {
        Requested pending = requested.get(group);
        Set<ClientId> clients =
                new HashSet<>(pending == null ? confirmed.getOrDefault(group, Set.of()) : pending.clients());
        joining.stream().filter(entry -> entry.group().equals(group)).forEach(entry -> clients.add(entry.client()));
        return clients;
    }

    private Set<Identity> groups() {
        Set<Identity> groups = new TreeSet<>(confirmed.keySet());
        groups.addAll(requested.keySet());
        joining.forEach(entry -> groups.add(entry.group()));
        return groups;
    }

    private Set<ClientId> clients() {
        return groups().stream().flatMap(group -> wanted(group).stream()).collect(Collectors.toSet());
    }

    /** 9.2.2.2.5. */
    private Presence presence(@Nullable String publicationId) {
        Instant expires = mailbox.now().plusSeconds(Mcptt.FOR_EVER);
        Map<String, List<Presence.Entry>> tuples = new TreeMap<>();
        for (Identity group : groups()) {
            Set<ClientId> held = confirmed.getOrDefault(group, Set.of());
            Set<ClientId> wanted = wanted(group);
            for (ClientId client : union(held, wanted)) {
                Presence.Status status = !wanted.contains(client)
                        ? Presence.Status.DEAFFILIATING
                        : held.contains(client) ? Presence.Status.AFFILIATED : Presence.Status.AFFILIATING;
                tuples.computeIfAbsent(client.value(), id -> new ArrayList<>())
                        .add(new Presence.Entry(group, null, status, expires));
            }
        }
        return new Presence(
                user,
                tuples.entrySet().stream()
                        .map(tuple -> new Presence.Tuple(tuple.getKey(), tuple.getValue()))
                        .toList(),
                publicationId);
    }

    private static Set<ClientId> union(Set<ClientId> some, Set<ClientId> others) {
        return Stream.concat(some.stream(), others.stream()).collect(Collectors.toUnmodifiableSet());
    }
}
