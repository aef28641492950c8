package org.mcptt.controlling.affiliation;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.session.Watchers;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.presence.Presence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Which clients are affiliated to one group. Its methods run in the group's mailbox, unless they say otherwise. */
public final class GroupAffiliations {
    private static final Logger LOG = LoggerFactory.getLogger(GroupAffiliations.class);

    /** Hears of each client that comes or goes, other than by implicit affiliation. */
    public interface Listener {
        /** The affiliation is about to be stored. */
        void affiliating(Identity user, ClientId client);

        void affiliated(Identity user, ClientId client);

        void deaffiliated(Identity user, ClientId client);
    }

    private final Identity group;
    private final Mailbox mailbox;
    private final AffiliationStore store;
    private final ParticipatingFunction participating;
    private final Listener listener;
    private final Map<Identity, Set<ClientId>> clients = new ConcurrentHashMap<>();
    private final Map<Identity, Object> latestChange = new HashMap<>();
    /** What to go back to, for each user with a change on its way to the store. */
    private final Map<Identity, Set<ClientId>> fallback = new HashMap<>();

    private final Watchers<Presence> watchers = new Watchers<>();

    public GroupAffiliations(
            Identity group,
            Mailbox mailbox,
            AffiliationStore store,
            ParticipatingFunction participating,
            Listener listener) {
        this.group = group;
        this.mailbox = mailbox;
        this.store = store;
        this.participating = participating;
        this.listener = listener;
    }

    public static void requireWithinLimit(int clientsOfUser) {
        RefusedException.require(clientsOfUser <= Mcptt.MAX_CLIENTS, WarningCode.TOO_MANY_AFFILIATIONS);
    }

    public Set<ClientId> of(Identity user) {
        return clients.getOrDefault(user, Set.of());
    }

    /** How many members are affiliated. */
    public int members() {
        return clients.size();
    }

    /** Any thread may ask. */
    public Map<Identity, Set<ClientId>> snapshot() {
        return Map.copyOf(clients);
    }

    /** Whether no change is on its way to the store. */
    public boolean isSettled() {
        return latestChange.isEmpty();
    }

    /** Another node has the group from now on. */
    public void handOver() {
        watchers.loseAll();
    }

    /** Takes up an affiliation that is in the store. */
    public void restore(Identity user, ClientId client) {
        clients.put(user, plus(user, client));
    }

    /** Replaces a user's clients (9.2.2.3.3), and gives the outcome once that is stored. */
    public void change(
            Identity user, Set<ClientId> wanted, @Nullable String publicationId, Consumer<Optional<Refusal>> outcome) {
        Set<ClientId> before = of(user);
        Set<ClientId> after = Set.copyOf(wanted);
        Object change = new Object();
        latestChange.put(user, change);
        fallback.putIfAbsent(user, before);
        put(user, after);
        after.stream().filter(client -> !before.contains(client)).forEach(client -> listener.affiliating(user, client));
        store.save(group, user, after)
                .whenCompleteAsync(
                        (done, failure) -> {
                            if (failure != null) {
                                LOG.warn(
                                        "{}: the affiliation of {} was not stored: {}",
                                        group,
                                        user,
                                        failure.toString());
                            }
                            settle(user, change, after, failure == null);
                            announce(user, before, after);
                            report(user, publicationId);
                            if (failure == null) {
                                publish(user, before, after);
                            }
                            outcome.accept(Optional.ofNullable(
                                    failure == null ? null : Refusal.tryLater("the affiliation could not be stored")));
                        },
                        mailbox);
    }

    /** A change that was not stored gives way to the last that was, unless a later one has overtaken it. */
    private void settle(Identity user, Object change, Set<ClientId> after, boolean stored) {
        if (stored) {
            fallback.replace(user, after);
        }
        if (latestChange.remove(user, change)) {
            Set<ClientId> overtaken = of(user);
            Set<ClientId> last = Objects.requireNonNull(fallback.remove(user));
            put(user, last);
            announce(user, overtaken, last);
            if (!stored) {
                // A write that timed out may have been committed all the same.
                store.save(group, user, last);
            }
        }
    }

    /**
     * Implicit affiliation (9.2.2.3.7). It comes with a call, and a call does not wait for the store.
     *
     * @return whether the client is new
     */
    public boolean addImplicitly(Identity user, ClientId client) {
        if (of(user).contains(client)) {
            return false;
        }
        store.save(group, user, keep(user, client)).whenComplete((done, failure) -> {
            if (failure != null) {
                LOG.warn("{}: the implicit affiliation of {} was not stored: {}", group, user, failure.toString());
            }
        });
        return true;
    }

    /**
     * The same for an emergency or an alert, with which the caller is to commit it. An affiliation that is still on its
     * way to the store is made final too: if the store failed, it would be undone and take the user out of the call.
     * One that looks stored is written again, since nobody has waited for that of a chat join.
     */
    public EmergencyChange addForEmergency(Identity user, ClientId client) {
        requireWithinLimit(plus(user, client).size());
        boolean settled = of(user).contains(client) && !latestChange.containsKey(user);
        return new EmergencyChange.Affiliate(group, user, settled ? of(user) : keep(user, client));
    }

    private Set<ClientId> keep(Identity user, ClientId client) {
        Set<ClientId> after = plus(user, client);
        if (!of(user).contains(client)) {
            event("affiliated", user, client).with("implicit", true).publish();
        }
        latestChange.remove(user);
        fallback.remove(user);
        put(user, after);
        report(user, null);
        return after;
    }

    /** Ends the affiliations of all who fail a test. That holds whether it is stored or not: a start drops them too. */
    public void keepOnly(Predicate<Identity> isMember) {
        Stream.concat(clients.keySet().stream(), fallback.keySet().stream())
                .filter(isMember.negate())
                .distinct()
                .toList()
                .forEach(user -> {
                    Set<ClientId> before = of(user);
                    latestChange.remove(user);
                    fallback.remove(user);
                    put(user, Set.of());
                    store.save(group, user, Set.of());
                    announce(user, before, Set.of());
                    report(user, null);
                    publish(user, before, Set.of());
                });
    }

    /** Subscribes to one member's affiliation. Any thread may call. */
    public Watch watch(Identity user, Watcher<Presence> watcher) {
        mailbox.execute(() -> watchers.add(user, watcher, presence(user, null)));
        return () -> mailbox.execute(() -> watchers.remove(user, watcher));
    }

    private Set<ClientId> plus(Identity user, ClientId client) {
        return Stream.concat(of(user).stream(), Stream.of(client)).collect(Collectors.toUnmodifiableSet());
    }

    private void put(Identity user, Set<ClientId> affiliated) {
        if (affiliated.isEmpty()) {
            clients.remove(user);
        } else {
            clients.put(user, affiliated);
        }
    }

    /** Tells the listener of the parts of a change that still hold. */
    private void announce(Identity user, Set<ClientId> before, Set<ClientId> after) {
        before.stream()
                .filter(client -> !after.contains(client) && !of(user).contains(client))
                .forEach(client -> listener.deaffiliated(user, client));
        after.stream()
                .filter(client -> !before.contains(client) && of(user).contains(client))
                .forEach(client -> listener.affiliated(user, client));
    }

    private void publish(Identity user, Set<ClientId> before, Set<ClientId> after) {
        before.stream()
                .filter(client -> !after.contains(client))
                .forEach(client -> event("deaffiliated", user, client).publish());
        after.stream()
                .filter(client -> !before.contains(client))
                .forEach(client -> event("affiliated", user, client).publish());
    }

    private Event event(String kind, Identity user, ClientId client) {
        return Event.of(kind).user(user).group(group).with("client", client);
    }

    /** 9.2.2.3.5. */
    private void report(Identity user, @Nullable String publicationId) {
        participating.affiliationChanged(group, user, of(user));
        watchers.show(user, () -> presence(user, publicationId));
    }

    private Presence presence(Identity user, @Nullable String publicationId) {
        Instant expires = mailbox.now().plusSeconds(Mcptt.FOR_EVER);
        List<Presence.Entry> entries = of(user).stream()
                .sorted(Comparator.comparing(ClientId::value))
                .map(client -> new Presence.Entry(null, client, null, expires))
                .toList();
        return new Presence(
                group,
                entries.isEmpty() ? List.of() : List.of(new Presence.Tuple(user.toString(), entries)),
                publicationId);
    }
}
