package org.mcptt.participating;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.participating.call.SessionIdentities;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.participating.location.LastLocations;
import org.mcptt.participating.location.LocationService;
import org.mcptt.participating.preestablished.PreEstablishedOptions;
import org.mcptt.participating.preestablished.ResourceSharing;
import org.mcptt.participating.preestablished.SessionService;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.security.TokenVerifier;
import org.mcptt.sip.peer.Peers;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.SipClient;

/** The participating function of every user in the directory. It hands each request to the mailbox of its user. */
public final class ParticipatingServer implements ParticipatingFunction {
    private final Directory directory;
    private final Mailboxes mailboxes;
    private final AuthorisationStore store;
    private final TokenVerifier tokens;
    private final Bindings bindings;
    private final CallEnvironment environment;
    private final LocationService location;
    private final SessionService preEstablished;
    private final Map<Identity, ServedUser> users = new ConcurrentHashMap<>();
    private volatile @Nullable ControllingFunction controlling;

    /**
     * Makes the function, which serves nothing before {@link #start}.
     *
     * @param usableOffer whether an offer has a speech codec that the server relays
     */
    public ParticipatingServer(
            ParticipatingOptions options,
            ServiceIdentities identities,
            Directory directory,
            Mailboxes mailboxes,
            AuthorisationStore store,
            TokenVerifier tokens,
            SipClient sip,
            Predicate<SessionDescription> usableOffer,
            PreEstablishedOptions sessions,
            MeterRegistry metrics) {
        this.directory = directory;
        this.mailboxes = mailboxes;
        this.store = store;
        this.tokens = tokens;
        this.bindings = new Bindings(options.core(), options.direct(), metrics);
        this.environment = new CallEnvironment(
                identities, directory, bindings, new SessionIdentities(identities, metrics), sip, usableOffer);
        this.location = new LocationService(options.location(), environment, mailboxes, metrics);
        this.preEstablished = new SessionService(sessions, environment, mailboxes, metrics);
    }

    /** One that refuses pre-established sessions. */
    public ParticipatingServer(
            ParticipatingOptions options,
            ServiceIdentities identities,
            Directory directory,
            Mailboxes mailboxes,
            AuthorisationStore store,
            TokenVerifier tokens,
            SipClient sip,
            Predicate<SessionDescription> usableOffer,
            MeterRegistry metrics) {
        this(
                options,
                identities,
                directory,
                mailboxes,
                store,
                tokens,
                sip,
                usableOffer,
                PreEstablishedOptions.NONE,
                metrics);
    }

    /** Takes up the stored state. Call it after the controlling function has started: lapsed clients are logged off. */
    public void start(
            ControllingFunction controlling, List<Authorisation> authorisations, List<Affiliation> affiliations) {
        this.controlling = controlling;
        sharing().restore();
        for (Affiliation affiliation : affiliations) {
            if (controlling.isForeign(affiliation.group())
                    || directory.isMember(affiliation.group(), affiliation.user())) {
                served(affiliation.user())
                        .ifPresent(user -> user.mailbox()
                                .execute(() -> user.affiliations().restore(affiliation.group(), affiliation.client())));
            }
        }
        Map<Identity, List<Authorisation>> byUser =
                authorisations.stream().collect(Collectors.groupingBy(Authorisation::user));
        byUser.forEach((id, clients) -> served(id).ifPresent(user -> {
            // Indexed here and now, so that the first request after the start finds them.
            clients.stream().filter(client -> !client.hasEnded()).forEach(bindings::add);
            // In one task: a lapsed client that passed for the user's last would take every affiliation with it.
            user.mailbox().execute(() -> clients.forEach(user.clients()::restore));
        }));
    }

    public FunctionServlet servlet() {
        return servlet(new Peers(Homes.both(directory, environment.identities()), List.of()));
    }

    public FunctionServlet servlet(Peers peers) {
        return new ParticipatingServlet(this::served, tokens, preEstablished, environment, peers);
    }

    public ResourceSharing sharing() {
        return preEstablished.sharing();
    }

    public SessionService preEstablished() {
        return preEstablished;
    }

    public SessionIdentities sessions() {
        return environment.sessions();
    }

    /** Takes up a binding that another node of the cluster has stored or ended. The supplier is asked in the user's mailbox. */
    public void mirror(Identity user, ClientId client, Supplier<Optional<Authorisation>> binding) {
        served(user)
                .ifPresent(served ->
                        served.mailbox().execute(() -> served.clients().mirror(client, binding.get())));
    }

    public void mirror(LastLocation last) {
        served(last.user())
                .ifPresent(served -> served.mailbox().execute(() -> locations().mirror(last)));
    }

    /** Ends every call and pre-established session of this server's clients, as it stops. */
    public CompletionStage<Void> releaseAll() {
        return CompletableFuture.allOf(users.values().stream()
                .map(user -> CompletableFuture.runAsync(user::releaseAll, user.mailbox()))
                .toArray(CompletableFuture<?>[]::new));
    }

    public UserControl control() {
        return new UserControl(users, bindings, location.last());
    }

    public LastLocations locations() {
        return location.last();
    }

    /** Asks a user's clients, or one of them, for a report: see {@link UserLocations#request}. */
    public CompletionStage<Map<ClientId, LocationRequest>> requestLocation(
            Identity user, Optional<ClientId> client, String operator, EmergencyStore audit) {
        return served(user)
                .map(served -> served.locations().request(client, operator, audit))
                .orElseGet(() -> CompletableFuture.completedFuture(Map.of()));
    }

    /** The logged-on clients of a user, the oldest first. */
    public CompletionStage<List<LoggedOnClient>> clients(Identity user) {
        ServedUser served = users.get(user);
        return served == null
                ? CompletableFuture.completedFuture(List.of())
                : CompletableFuture.supplyAsync(served::view, served.mailbox());
    }

    @Override
    public Leg invite(Invitation invitation, Leg inviter) {
        Optional<ServedUser> user = served(invitation.info().require(Parameter.REQUEST_URI));
        if (user.isEmpty()) {
            inviter.reject(WarningCode.USER_UNKNOWN.refusal());
            return AbsentLeg.INSTANCE;
        }
        return user.get().terminate(invitation, inviter);
    }

    @Override
    public void affiliationChanged(Identity group, Identity user, Set<ClientId> clients) {
        served(user)
                .ifPresent(served ->
                        served.mailbox().execute(() -> served.affiliations().confirmed(group, clients)));
    }

    @Override
    public CompletionStage<Optional<Refusal>> notify(ClientId client, EmergencyMessage message) {
        return served(message.info().require(Parameter.REQUEST_URI))
                .map(user -> user.alerts().deliver(Optional.of(client), message))
                .orElseGet(() -> CompletableFuture.completedFuture(Optional.of(WarningCode.USER_UNKNOWN.refusal())));
    }

    @Override
    public CompletionStage<Optional<Refusal>> deliver(McpttInfo info) {
        return served(info.require(Parameter.REQUEST_URI))
                .map(user -> user.requests().deliver(info))
                .orElseGet(() -> CompletableFuture.completedFuture(Optional.of(WarningCode.USER_UNKNOWN.refusal())));
    }

    @Override
    public Set<Identity> usersAt(Identity publicIdentity) {
        return bindings.of(publicIdentity).stream().map(Authorisation::user).collect(Collectors.toSet());
    }

    /** The users whose logged-on clients a request can be from. */
    public Set<Identity> sendersOf(Request request) {
        return bindings.of(request).stream().map(Authorisation::user).collect(Collectors.toSet());
    }

    private Optional<ServedUser> served(Identity user) {
        ControllingFunction groups = Objects.requireNonNull(controlling, "the participating function has not started");
        return directory
                .user(user)
                .filter(profile -> profile.server().stream()
                        .allMatch(server -> server.isAt(environment.identities().hostPort())))
                .map(profile -> users.computeIfAbsent(
                        user,
                        id -> new ServedUser(
                                profile, mailboxes.create(id), groups, store, location, preEstablished, environment)));
    }
}
