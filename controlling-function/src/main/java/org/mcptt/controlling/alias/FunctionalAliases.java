package org.mcptt.controlling.alias;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.HoldingMailbox;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.AliasChange;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.session.Watchers;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.presence.AliasPresence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All functional aliases, in one mailbox: a request may concern several, and a take-over two users. A change is stored
 * before anybody is told of it. Any thread may call.
 */
public final class FunctionalAliases {
    private static final Logger LOG = LoggerFactory.getLogger(FunctionalAliases.class);
    private static final Duration COMMIT_LIMIT = Duration.ofSeconds(2);

    private final Directory directory;
    private final HoldingMailbox mailbox;
    private final AliasStore store;
    private final Holdings holdings = new Holdings();
    /** By the user or the alias that is watched. */
    private final Map<Identity, Watchers<AliasPresence>> watchers = new HashMap<>();
    /** By user: what each client was last told that it could take over. */
    private final Map<Identity, Map<ClientId, List<Identity>>> offers = new HashMap<>();
    /** The aliases for which the store may differ from memory. They are written again with the next change. */
    private final Set<Identity> unsure = new HashSet<>();

    public FunctionalAliases(Directory directory, Mailbox mailbox, AliasStore store) {
        this.directory = directory;
        this.mailbox = new HoldingMailbox(mailbox);
        this.store = store;
    }

    /** Takes up what is stored, as far as the definitions still allow it. It blocks, so it is for the start. */
    public void restore() {
        store.load().stream()
                .collect(Collectors.groupingBy(AliasStore.Activation::alias))
                .forEach((id, stored) -> {
                    List<AliasStore.Activation> kept = allowed(id, stored);
                    holdings.replace(id, kept);
                    if (kept.size() < stored.size()) {
                        LOG.info(
                                "{} no longer allows all its stored activations, and drops {}",
                                id,
                                stored.size() - kept.size());
                        store.save(id, kept);
                    }
                });
    }

    /**
     * Ends the activations that an alias's definition no longer allows.
     *
     * @param owner whether this server stores them, as one node of a cluster does
     */
    public void definitionChanged(Identity alias, boolean owner) {
        mailbox.execute(() -> {
            List<AliasStore.Activation> kept = allowed(alias, holdings.ofAlias(alias));
            if (kept.size() == holdings.ofAlias(alias).size()) {
                return;
            }
            Set<Identity> users = holdings.replace(alias, kept);
            if (owner) {
                store.save(alias, kept);
                publish(alias, users);
            }
            Stream.concat(Stream.of(alias), users.stream()).forEach(subject -> show(subject, null));
        });
    }

    private List<AliasStore.Activation> allowed(Identity id, List<AliasStore.Activation> activations) {
        Set<Identity> users = directory.alias(id).stream()
                .flatMap(alias -> Holdings.usersOf(activations).stream()
                        .filter(alias.users()::contains)
                        .limit(alias.maxActivations()))
                .collect(Collectors.toSet());
        return activations.stream()
                .filter(activation -> users.contains(activation.user()))
                .toList();
    }

    /** Takes up what another node of the cluster has stored. The supplier is asked in the mailbox. */
    public void mirror(Identity alias, Supplier<List<AliasStore.Activation>> activations) {
        mailbox.execute(() -> holdings.replace(alias, activations.get()));
    }

    /** The users, the earliest to activate it first. There are none for an alias that does not exist. */
    public List<Identity> holders(Identity alias) {
        return Holdings.usersOf(holdings.ofAlias(alias));
    }

    /** A request's body, with just the first of its aliases that its sender holds. */
    public McpttInfo vouched(McpttInfo info) {
        return info.withAll(
                Parameter.FUNCTIONAL_ALIAS,
                info.all(Parameter.FUNCTIONAL_ALIAS).stream()
                        .filter(alias -> holders(alias).contains(info.require(Parameter.CALLING_USER_ID)))
                        .limit(1)
                        .toList());
    }

    /** Refuses with warning 171 or 172 a call that the definition of either alias rules out. */
    public void requireCallable(Identity called, Optional<Identity> calling) {
        Set<Identity> callable =
                calling.flatMap(directory::alias).map(FunctionalAlias::callable).orElse(Set.of());
        RefusedException.require(callable.isEmpty() || callable.contains(called), WarningCode.ALIAS_MAY_NOT_CALL);
        Set<Identity> callers =
                directory.alias(called).map(FunctionalAlias::callers).orElse(Set.of());
        RefusedException.require(
                callers.isEmpty() || calling.filter(callers::contains).isPresent(),
                WarningCode.ALIAS_MAY_NOT_BE_CALLED);
    }

    /** The stage completes once the change is stored, or with the refusal. */
    public CompletionStage<Optional<Refusal>> change(AliasChange request) {
        CompletableFuture<Optional<Refusal>> outcome = new CompletableFuture<>();
        mailbox.execute(() -> RefusedException.guard(
                () -> commit(request, new AliasPlan(request, directory, holdings), outcome::complete),
                refusal -> outcome.complete(Optional.of(refusal))));
        return outcome;
    }

    /** Subscribes to the aliases of a user, or to the holders of an alias. */
    public Watch watch(Identity subject, Identity subscriber, Watcher<AliasPresence> watcher) {
        mailbox.execute(() -> watchersOf(subject).add(subscriber, watcher, state(subject, null)));
        return () -> mailbox.execute(() -> watchersOf(subject).remove(subscriber, watcher));
    }

    private void commit(AliasChange request, AliasPlan plan, Consumer<Optional<Refusal>> outcome) {
        Map<Identity, List<AliasStore.Activation>> writes = new HashMap<>(plan.changes());
        unsure.forEach(alias -> writes.putIfAbsent(alias, holdings.ofAlias(alias)));
        CompletableFuture<Void> stored = CompletableFuture.allOf(writes.entrySet().stream()
                .map(write -> store.save(write.getKey(), write.getValue()).toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
        mailbox.holdFor(stored, COMMIT_LIMIT, () -> {
            boolean failed = !stored.isDone() || stored.isCompletedExceptionally();
            // Whoever has given up a role must not be called in it, stored or not.
            if (!failed || request.kind() == AliasChange.Kind.GIVE_UP) {
                apply(request, plan);
            }
            unsure.clear();
            if (failed) {
                unsure.addAll(writes.keySet());
                // The write may yet be made, and this one then undoes it.
                plan.changes().keySet().forEach(alias -> store.save(alias, holdings.ofAlias(alias)));
            }
            outcome.accept(
                    failed
                            ? Optional.of(Refusal.tryLater("the functional aliases could not be stored"))
                            : Optional.empty());
        });
    }

    private void apply(AliasChange request, AliasPlan plan) {
        Map<ClientId, List<Identity>> offered = offers.computeIfAbsent(request.user(), user -> new LinkedHashMap<>());
        offered.compute(request.client(), (client, before) -> plan.offers().isEmpty() ? null : plan.offers());
        offers.remove(request.user(), Map.of());
        Set<Identity> changed = new LinkedHashSet<>(List.of(request.user()));
        plan.changes().forEach((alias, activations) -> {
            changed.add(alias);
            Set<Identity> users = holdings.replace(alias, activations);
            changed.addAll(users);
            publish(alias, users);
        });
        changed.forEach(subject -> show(subject, subject.equals(request.user()) ? request.publicationId() : null));
    }

    private void show(Identity subject, @Nullable String publicationId) {
        Optional.ofNullable(watchers.get(subject))
                .ifPresent(watching -> watching.show(() -> state(subject, publicationId)));
    }

    private void publish(Identity alias, Set<Identity> users) {
        users.forEach(user -> Event.of("aliases-changed")
                .user(user)
                .with("alias", alias)
                .with("held", holders(alias).contains(user))
                .publish());
    }

    private Watchers<AliasPresence> watchersOf(Identity subject) {
        return watchers.computeIfAbsent(subject, id -> new Watchers<>());
    }

    /** 9A.3.1.2: a tuple for each holder of an alias, or for each client of a user. */
    private AliasPresence state(Identity subject, @Nullable String publicationId) {
        Map<String, List<AliasPresence.Entry>> tuples = new LinkedHashMap<>();
        BiConsumer<Object, AliasPresence.Entry> add = (id, entry) ->
                tuples.computeIfAbsent(id.toString(), same -> new ArrayList<>()).add(entry);
        holders(subject)
                .forEach(user ->
                        add.accept(user, new AliasPresence.Entry(null, user, AliasPresence.Status.ACTIVATED, null)));
        holdings.ofUser(subject)
                .forEach(held -> add.accept(
                        held.client(),
                        new AliasPresence.Entry(held.alias(), null, AliasPresence.Status.ACTIVATED, null)));
        offers.getOrDefault(subject, Map.of())
                .forEach((client, aliases) -> aliases.forEach(alias -> add.accept(
                        client, new AliasPresence.Entry(alias, null, AliasPresence.Status.TAKE_OVER_POSSIBLE, null))));
        return new AliasPresence(
                subject,
                tuples.entrySet().stream()
                        .map(tuple -> new AliasPresence.Tuple(tuple.getKey(), tuple.getValue()))
                        .toList(),
                publicationId,
                false);
    }
}
