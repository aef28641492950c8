package org.mcptt.controlling;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.alias.FunctionalAliases;
import org.mcptt.controlling.emergency.EmergencyEnvironment;
import org.mcptt.controlling.emergency.EmergencyOptions;
import org.mcptt.controlling.emergency.EmergencyRequest;
import org.mcptt.controlling.emergency.GroupEmergencies;
import org.mcptt.controlling.emergency.OpenEmergencies;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.controlling.groupcall.Admission;
import org.mcptt.controlling.groupcall.CallEnvironment;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.controlling.groupcall.RunningCalls;
import org.mcptt.controlling.privatecall.PrivateCallOptions;
import org.mcptt.controlling.privatecall.PrivateCalls;
import org.mcptt.controlling.privatecall.PrivateEnvironment;
import org.mcptt.controlling.request.RequestRelay;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.AliasChange;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.media.MediaPlane;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.peer.Peers;
import org.mcptt.sip.usage.FunctionServlet;

/** The controlling function of every group in the directory, and of private calls. It hands each request to its mailbox. */
public final class ControllingServer implements GroupOwner {

    private final ServiceIdentities identities;
    private final Directory directory;

    private final CallEnvironment environment;
    private final EmergencyEnvironment emergencyEnvironment;
    private final RunningCalls running;
    private final FunctionalAliases aliases;
    private final PrivateCalls privateCalls;
    private final RequestRelay requests;
    private final ServedGroups groups;
    private volatile Function<Identity, Map<Identity, Set<ClientId>>> affiliated = this::affiliations;
    private volatile @Nullable ParticipatingFunction participating;

    /**
     * Makes the function, which serves nothing before {@link #start}.
     *
     * @param answerTimeout how long an invited member may take to answer
     */
    public ControllingServer(
            ServiceIdentities identities,
            Directory directory,
            Mailboxes mailboxes,
            AffiliationStore affiliationStore,
            CallRecordStore records,
            EmergencyStore emergencyStore,
            AliasStore aliasStore,
            MediaPlane media,
            Duration answerTimeout,
            EmergencyOptions options,
            PrivateCallOptions privateOptions,
            MeterRegistry metrics) {
        this.identities = identities;
        this.directory = directory;

        this.running = new RunningCalls(records, metrics);
        this.environment = new CallEnvironment(identities, directory, media, running, answerTimeout);
        this.emergencyEnvironment =
                new EmergencyEnvironment(options, directory, emergencyStore, new OpenEmergencies(metrics));
        this.groups = new ServedGroups(
                id -> new ServedGroup(
                        id, mailboxes.create(id), participating(), affiliationStore, environment, emergencyEnvironment),
                affiliationStore,
                emergencyEnvironment);
        this.aliases = new FunctionalAliases(directory, mailboxes.create("the functional aliases"), aliasStore);
        this.privateCalls = new PrivateCalls(
                mailboxes, new PrivateEnvironment(environment, emergencyEnvironment, aliases, privateOptions));
        this.requests = new RequestRelay(
                directory,
                aliases,
                new PrivateAudit(emergencyEnvironment, mailboxes),
                (group, user) -> affiliated.apply(group).containsKey(user));
    }

    /** Takes up what is stored. Call it before the participating function starts. */
    public void start(ParticipatingFunction participating, List<Affiliation> stored, EmergencyStore.Contents open) {
        this.participating = participating;
        aliases.restore();
        groups.restore(stored, open);
    }

    /** Starts TNG2 from its stored deadlines, and sends what is still owed. Call it once SIP can be sent. */
    public void resume() {
        groups.resumeAll();
    }

    public ServedGroups groups() {
        return groups;
    }

    public RunningCalls running() {
        return running;
    }

    public FunctionalAliases aliases() {
        return aliases;
    }

    /** In a cluster, a request between users may name a group of another node. */
    public void readAffiliationsFrom(GroupOwner cluster) {
        affiliated = cluster::affiliations;
    }

    @Override
    public CompletionStage<EmergencyStore.Contents> open() {
        return CompletableFuture.completedFuture(new EmergencyStore.Contents(emergencies(), alerts(), List.of()));
    }

    /** The groups that are in emergency or in imminent peril, in no order. */
    public List<GroupEmergency> emergencies() {
        return emergencyEnvironment.open().states();
    }

    /** The open alerts, in no order. */
    public List<Alert> alerts() {
        return emergencyEnvironment.open().alerts();
    }

    @Override
    public CompletionStage<Boolean> cancelEmergency(Identity group, String operator) {
        return operate(group, (emergencies, outcome) -> emergencies.cancel(operator, outcome));
    }

    @Override
    public CompletionStage<Boolean> cancelAlert(Identity group, Identity user, String operator) {
        return operate(group, (emergencies, outcome) -> emergencies.cancelAlert(user, operator, outcome));
    }

    public FunctionServlet servlet() {
        return servlet(new Peers(Homes.both(directory, identities), List.of()));
    }

    public FunctionServlet servlet(Peers peers) {
        return servlet(peers, this);
    }

    /** One that hands each request to a cluster's function, which may pass it to another node. */
    public FunctionServlet servlet(Peers peers, GroupOwner owner) {
        return new ControllingServlet(this, owner, identities, peers);
    }

    @Override
    public CompletionStage<List<RunningCall>> calls() {
        return running.snapshot();
    }

    @Override
    public CompletionStage<Boolean> endCall(String id, String operator) {
        return running.end(id, operator);
    }

    /** The users who hold a functional alias, the earliest to activate it first. */
    public List<Identity> holders(Identity alias) {
        return aliases.holders(alias);
    }

    @Override
    public Map<Identity, Set<ClientId>> affiliations(Identity group) {
        return groups.find(group)
                .map(served -> served.affiliations().snapshot())
                .orElse(Map.of());
    }

    @Override
    public Leg invite(Invitation received, Leg inviter) {
        try {
            Invitation invitation = received.with(aliases.vouched(received.info()));
            Optional<SessionType> type = invitation.privateType();
            return type.isPresent()
                    ? privateCalls.invite(invitation, type.get(), inviter, participating())
                    : groups.served(Admission.groupOf(invitation, environment)).invite(invitation, inviter);
        } catch (RefusedException e) {
            inviter.reject(e.refusal());
        } catch (MalformedException e) {
            inviter.reject(Refusal.malformed(e));
        }
        return AbsentLeg.INSTANCE;
    }

    @Override
    public CompletionStage<Optional<Refusal>> affiliate(Identity group, Identity user, Set<ClientId> clients) {
        return affiliate(group, user, clients, null);
    }

    @Override
    public Watch watchAffiliation(Identity group, Identity user, Watcher<Presence> watcher) {
        return ofMember(group, user).affiliations().watch(user, watcher);
    }

    @Override
    public CompletionStage<Optional<Refusal>> affiliate(
            Identity group, Identity user, Set<ClientId> clients, @Nullable String publicationId) {
        CompletableFuture<Optional<Refusal>> outcome = new CompletableFuture<>();
        RefusedException.guard(
                () -> {
                    ServedGroup served = ofMember(group, user);
                    GroupAffiliations.requireWithinLimit(clients.size());
                    served.mailbox()
                            .execute(() -> RefusedException.guard(
                                    () -> {
                                        // Again, since an operator may have removed the member meanwhile.
                                        requireMember(group, user);
                                        served.affiliations().change(user, clients, publicationId, outcome::complete);
                                    },
                                    refusal -> outcome.complete(Optional.of(refusal))));
                },
                refusal -> outcome.complete(Optional.of(refusal)));
        return outcome;
    }

    @Override
    public CompletionStage<Optional<Refusal>> message(EmergencyMessage message) {
        CompletableFuture<Optional<Refusal>> outcome = new CompletableFuture<>();
        RefusedException.guard(
                () -> {
                    McpttInfo info = message.info();
                    Identity group = info.require(Parameter.REQUEST_URI);
                    Recipient sender =
                            new Recipient(info.require(Parameter.CALLING_USER_ID), info.require(Parameter.CLIENT_ID));
                    RefusedException.require(directory.group(group).isPresent(), WarningCode.NO_GROUP_DOCUMENT);
                    groups.served(group)
                            .message(
                                    new EmergencyRequest(
                                            sender,
                                            AuditEntry.Cause.MESSAGE,
                                            info,
                                            message.location(),
                                            SipHeaders.EMPTY),
                                    outcome::complete);
                },
                refusal -> outcome.complete(Optional.of(refusal)));
        return outcome;
    }

    @Override
    public void loggedOn(Identity group, Identity user, ClientId client) {
        if (groups.find(group).isPresent()) {
            groups.in(group, emergencies -> emergencies.reminders().loggedOn(new Recipient(user, client)));
        }
    }

    @Override
    public Watch watchConference(Identity session, Identity user, Watcher<ConferenceInfo> watcher) {
        Optional<Identity> group = running.groupOf(session);
        if (group.isEmpty()) {
            watcher.refuse(WarningCode.NO_SUCH_CALL.refusal());
            return Watch.NONE;
        }
        return groups.served(group.get()).watchConference(session, user, watcher);
    }

    @Override
    public void listeningRefused(Invitation invitation) {
        privateCalls.listeningRefused(invitation);
    }

    @Override
    public CompletionStage<Optional<Refusal>> relay(UserRequest message) {
        return Outcomes.of(Runnable::run, () -> participating().deliver(requests.forRecipient(message)));
    }

    @Override
    public CompletionStage<Optional<Refusal>> changeAliases(AliasChange change) {
        return aliases.change(change);
    }

    @Override
    public Watch watchAliases(Identity subject, Identity subscriber, Watcher<AliasPresence> watcher) {
        return aliases.watch(subject, subscriber, watcher);
    }

    /** A subscriber whom the core has let through to this function still cannot speak for another user. */
    void requireOwnName(List<Identity> asserted, Identity user) {
        List<Identity> senders = asserted.stream()
                .flatMap(id -> participating().usersAt(id).stream())
                .toList();
        RefusedException.require(senders.isEmpty() || senders.contains(user), Refusal.notAllowed("user authorisation"));
    }

    private ParticipatingFunction participating() {
        return Objects.requireNonNull(participating, "the controlling function has not started");
    }

    /** Steps 4 and 5 of 9.2.2.3.4, which 9.2.2.3.3 shares. */
    void requireMember(Identity group, Identity user) {
        RefusedException.require(directory.group(group).isPresent(), Refusal.of(403, "the group does not exist"));
        RefusedException.require(
                directory.isMember(group, user), Refusal.of(403, "the user is not a member of the group"));
    }

    private ServedGroup ofMember(Identity group, Identity user) {
        requireMember(group, user);
        return groups.served(group);
    }

    private CompletionStage<Boolean> operate(
            Identity group, BiConsumer<GroupEmergencies, Consumer<Boolean>> operation) {
        CompletableFuture<Boolean> outcome = new CompletableFuture<>();
        if (groups.find(group).isPresent()) {
            groups.in(group, emergencies -> operation.accept(emergencies, outcome::complete));
        } else {
            outcome.complete(false);
        }
        return outcome;
    }
}
