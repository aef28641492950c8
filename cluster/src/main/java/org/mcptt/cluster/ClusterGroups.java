package org.mcptt.cluster;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.controlling.GroupOwner;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.controlling.groupcall.RunningCalls;
import org.mcptt.domain.session.AliasChange;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Presence;

/**
 * The controlling function of the whole cluster. A private call, and a request between users, stay on the node that they
 * arrive at. So does a request for a group that nobody owns, to be refused there.
 */
record ClusterGroups(
        ControllingServer local, Set<String> keys, Owners owners, Membership membership, AffiliationMirror mirror)
        implements GroupOwner {
    private static final int LISTING_ATTEMPTS = 12;
    private static final long LISTING_PAUSE_MS = 250;
    private static final Refusal UNSETTLED = Refusal.tryLater("the groups of a node are being taken over");

    @Override
    public Leg invite(Invitation invitation, Leg inviter) {
        Optional<Identity> group = groupIn(invitation.info());
        if (RunningCalls.isSession(invitation.target()) && group.isEmpty()) {
            return LegParty.asking(new Request.Rejoin(invitation), inviter, hostOf(invitation.target()));
        }
        return group.isEmpty() || invitation.privateType().isPresent()
                ? local.invite(invitation, inviter)
                : LegParty.asking(new Request.Invite(group.get(), invitation), inviter, owners::send);
    }

    @Override
    public CompletionStage<Optional<Refusal>> affiliate(Identity group, Identity user, Set<ClientId> clients) {
        return affiliate(group, user, clients, null);
    }

    @Override
    public CompletionStage<Optional<Refusal>> affiliate(
            Identity group, Identity user, Set<ClientId> clients, @Nullable String publicationId) {
        return outcomeOf(new Request.Affiliate(group, user, Set.copyOf(clients), publicationId));
    }

    @Override
    public CompletionStage<Optional<Refusal>> message(EmergencyMessage message) {
        return groupIn(message.info())
                .map(group -> outcomeOf(new Request.Raise(group, message)))
                .orElseGet(() -> local.message(message));
    }

    @Override
    public void loggedOn(Identity group, Identity user, ClientId client) {
        outcomeOf(new Request.LoggedOn(group, user, client));
    }

    @Override
    public Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        return watchConference(session, user, watcher, hostOf(session));
    }

    @Override
    public Watch watchConference(Identity session, Identity group, Identity user, Watcher<ConferenceInfo> watcher) {
        String node = owners.ownerOf(group.toString()).orElse(membership.self());
        return watchConference(session, user, watcher, errand -> owners.sendTo(node, errand));
    }

    private static Watch watchConference(
            Identity session, Identity user, Watcher<ConferenceInfo> watcher, Consumer<Errand> send) {
        return Conversations.watch(
                new Request.WatchConference(session, user),
                Signal.ConferenceShown.class,
                watcher.showing(Signal.ConferenceShown::state),
                send);
    }

    @Override
    public Watch watchAffiliation(Identity group, Identity user, Watcher<Presence> watcher) {
        return Conversations.watch(
                new Request.WatchAffiliation(group, user),
                Signal.AffiliationShown.class,
                watcher.showing(Signal.AffiliationShown::state),
                this::send);
    }

    @Override
    public void listeningRefused(Invitation invitation) {
        local.listeningRefused(invitation);
    }

    @Override
    public CompletionStage<Optional<Refusal>> relay(UserRequest message) {
        return local.relay(message);
    }

    @Override
    public CompletionStage<Optional<Refusal>> changeAliases(AliasChange change) {
        return outcomeOf(new Request.ChangeAliases(change));
    }

    @Override
    public Watch watchAliases(Identity subject, Identity subscriber, Watcher<AliasPresence> watcher) {
        return Conversations.watch(
                new Request.WatchAliases(subject, subscriber),
                Signal.AliasesShown.class,
                watcher.showing(Signal.AliasesShown::state),
                this::send);
    }

    /** A group can change hands between this question and the invitation, so its media are never taken to be here. */
    @Override
    public boolean hasMediaHere(Optional<Identity> group) {
        return group.isEmpty();
    }

    @Override
    public Map<Identity, Set<ClientId>> affiliations(Identity group) {
        return mirror.of(group);
    }

    @Override
    public CompletionStage<Boolean> cancelEmergency(Identity group, String operator) {
        return Conversations.ask(new Request.CancelEmergency(group, operator), toHolderOf(group))
                .thenApply(ClusterGroups::found);
    }

    @Override
    public CompletionStage<Boolean> cancelAlert(Identity group, Identity user, String operator) {
        return Conversations.ask(new Request.CancelAlert(group, user, operator), toHolderOf(group))
                .thenApply(ClusterGroups::found);
    }

    @Override
    public CompletionStage<Boolean> endCall(String id, String operator) {
        return askAll(new Request.EndCall(id, operator))
                .thenApply(answers -> answers.stream().anyMatch(new Signal.Done(true)::equals));
    }

    @Override
    public CompletionStage<List<RunningCall>> calls() {
        return listings()
                .thenApply(all -> all.stream()
                        .flatMap(node -> node.calls().stream())
                        .map(ListedCall::running)
                        .toList());
    }

    @Override
    public CompletionStage<EmergencyStore.Contents> open() {
        return open(LISTING_ATTEMPTS);
    }

    /** A list that lacks the groups of a dead node would say that their emergencies are over. */
    private CompletionStage<EmergencyStore.Contents> open(int attempts) {
        Set<Optional<String>> claimants = keys.stream().map(owners::ownerOf).collect(Collectors.toSet());
        return listings().thenCompose(all -> {
            if (claimants.stream()
                            .allMatch(owner -> owner.filter(membership::has).isPresent())
                    && all.stream().allMatch(Signal.Listed::settled)) {
                return CompletableFuture.completedFuture(new EmergencyStore.Contents(
                        all.stream().flatMap(node -> node.states().stream()).toList(),
                        all.stream().flatMap(node -> node.alerts().stream()).toList(),
                        List.of()));
            }
            RefusedException.require(attempts > 1, UNSETTLED);
            return CompletableFuture.runAsync(
                            () -> {}, CompletableFuture.delayedExecutor(LISTING_PAUSE_MS, TimeUnit.MILLISECONDS))
                    .thenCompose(paused -> open(attempts - 1));
        });
    }

    /** Those of the nodes that are still there. */
    private CompletionStage<List<Signal.Listed>> listings() {
        return askAll(new Request.ListAll())
                .thenApply(answers -> answers.stream()
                        .filter(answer -> !(answer instanceof Signal.Lost))
                        .map(answer -> Conversations.expect(Signal.Listed.class, answer))
                        .toList());
    }

    private CompletionStage<List<Signal>> askAll(Request request) {
        List<CompletableFuture<Signal>> answers = membership.nodes().stream()
                .map(node -> Conversations.ask(request, errand -> owners.sendTo(node.run(), errand))
                        .toCompletableFuture())
                .toList();
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> answers.stream().map(CompletableFuture::join).toList());
    }

    private static boolean found(Signal answer) {
        return Conversations.expect(Signal.Done.class, answer).found();
    }

    private CompletionStage<Optional<Refusal>> outcomeOf(Request request) {
        return Conversations.ask(request, this::send).thenApply(Conversations::outcome);
    }

    private void send(Errand errand) {
        if (errand.request().key().filter(keys::contains).isPresent()) {
            owners.send(errand);
        } else {
            owners.sendTo(membership.self(), errand);
        }
    }

    /** An emergency that began just as its group was removed is still with the last owner. */
    private Consumer<Errand> toHolderOf(Identity group) {
        return keys.contains(group.toString())
                ? owners::send
                : errand -> owners.sendTo(owners.ownerOf(group.toString()).orElse(membership.self()), errand);
    }

    private Optional<Identity> groupIn(McpttInfo info) {
        return info.all(Parameter.REQUEST_URI).stream()
                .filter(group -> keys.contains(group.toString()))
                .findFirst();
    }

    private Consumer<Errand> hostOf(Identity session) {
        String node = membership.nodes().stream()
                .filter(candidate ->
                        session.toString().endsWith("@" + candidate.sip().toLowerCase(Locale.ROOT)))
                .map(NodeStatus::run)
                .findFirst()
                .orElse(membership.self());
        return errand -> owners.sendTo(node, errand);
    }
}
