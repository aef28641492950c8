package org.mcptt.participating.preestablished;

import static org.mcptt.protocol.RefusedException.require;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.media.preestablished.Splice;
import org.mcptt.participating.authorisation.Registration;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.authorisation.UserClients;
import org.mcptt.participating.call.Invitees;
import org.mcptt.participating.location.UserLocations;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.refer.Referral;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.Request;
import org.mcptt.sip.usage.SessionDialog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pre-established sessions of one user's clients. Its methods run in the user's mailbox, unless they say otherwise. */
public final class UserSessions implements Invitees {
    /** A client needs one for each call that it is in at once. */
    static final int MAX_PER_CLIENT = 16;

    private static final Logger LOG = LoggerFactory.getLogger(UserSessions.class);

    /**
     * A session as an operator sees it.
     *
     * @param client absent where nothing tells which of several clients has it
     * @param state not-in-use, in-use or call-releasing (TS 24.380 9.3.2)
     */
    public record Listed(Identity id, @Nullable ClientId client, String state) {}

    private final Identity user;
    private final Mailbox mailbox;
    private final UserClients clients;
    private final UserLocations locations;
    private final SessionService service;
    private final BiConsumer<Sender, IncomingInvite> originate;
    private final Predicate<Optional<Identity>> hasMediaHere;

    /** The newest first: after a restart of the client, the older ones are dead. */
    private final List<Session> sessions = new ArrayList<>();

    /**
     * Makes one with no sessions.
     *
     * @param originate takes the INVITE of a call on demand
     */
    public UserSessions(
            Identity user,
            Mailbox mailbox,
            UserClients clients,
            UserLocations locations,
            SessionService service,
            BiConsumer<Sender, IncomingInvite> originate) {
        this(user, mailbox, clients, locations, service, originate, group -> true);
    }

    /** The same where a call may be in another server: see {@link ControllingFunction#hasMediaHere}. */
    public UserSessions(
            Identity user,
            Mailbox mailbox,
            UserClients clients,
            UserLocations locations,
            SessionService service,
            BiConsumer<Sender, IncomingInvite> originate,
            Predicate<Optional<Identity>> hasMediaHere) {
        this.hasMediaHere = hasMediaHere;
        this.user = user;
        this.mailbox = mailbox;
        this.clients = clients;
        this.locations = locations;
        this.service = service;
        this.originate = originate;
    }

    /** 8.2.2. Any thread may call. */
    public void establish(Sender sender, IncomingInvite invite) {
        service.environment().sessions().requireRoomForOrdinaryCall(Optional.empty());
        SipHeaders headers = invite.request().headers();
        Optional<Refusal> unshared = service.sharing().lacking(sender.publicIdentity(), headers);
        // A client with no core has no bearers to share.
        boolean direct = sender.bindings().get(0).isDirect();
        if (unshared.isPresent() && !direct && !service.options().withoutSharing()) {
            throw new RefusedException(unshared.get());
        }
        SessionDescription offer = invite.invitation().offer();
        SessionDialog dialog = invite.dialog();
        invite.bind(client -> {
            Session session = new Session(this, ownersOf(sender, headers), dialog, client, offer);
            mailbox.execute(() ->
                    RefusedException.guard(() -> admit(session, unshared.isEmpty() && !direct), session::refuse));
            return session.party();
        });
    }

    /** This INVITE has no mcptt-info to name its client, so the Contact may have to. */
    private static Set<ClientId> ownersOf(Sender sender, SipHeaders invite) {
        Optional<String> device = invite.value("Contact").map(Registration::deviceOf);
        List<Authorisation> matching = sender.bindings().stream()
                .filter(binding -> sender.named()
                        .map(binding.client()::equals)
                        .orElseGet(() -> device.isPresent() && device.get().equals(binding.device())))
                .toList();
        return (matching.isEmpty() ? sender.bindings() : matching)
                .stream().map(Authorisation::client).collect(Collectors.toSet());
    }

    private void admit(Session session, boolean shared) {
        require(!bindingsOf(session).isEmpty(), Refusal.notAllowed("user authorisation"));
        List<Session> own = sessions.stream()
                .filter(other -> !Collections.disjoint(other.clients(), session.clients()))
                .toList();
        if (own.size() >= MAX_PER_CLIENT) {
            // Those of a client that keeps restarting pile up, and must not lock it out.
            own.stream()
                    .filter(Session::isFree)
                    .reduce((newer, older) -> older)
                    .orElseThrow(() -> new RefusedException(Refusal.notAllowed(
                            "the client having " + MAX_PER_CLIENT + " pre-established sessions in use")))
                    .release();
        }
        sessions.add(0, session);
        service.held(user, true);
        session.start(shared);
    }

    /** Ends the sessions of a client that has logged off, but for those that may be another client's. */
    public void loggedOff() {
        sessions.stream()
                .filter(session -> bindingsOf(session).isEmpty())
                .toList()
                .forEach(Session::release);
    }

    /** The newest first. */
    public List<Listed> list() {
        return sessions.stream()
                .map(session -> new Listed(
                        session.identity(),
                        session.soleClient(),
                        session.control()
                                .state()
                                .name()
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '-')))
                .toList();
    }

    public void releaseAll() {
        List.copyOf(sessions).forEach(Session::release);
    }

    /** 6.3.2.2.5.1, 6.3.2.2.6.1. */
    @Override
    public Leg invite(Set<ClientId> together, String nextHop, Invitation invitation, Leg inviter) {
        BiFunction<Invitation, Leg, Leg> send =
                (sent, ourEnd) -> service.environment().sip().invite(nextHop, sent, ourEnd);
        boolean manual = invitation.forcedMode().orElse(invitation.answerMode()) != AnswerMode.AUTOMATIC;
        Optional<Session> chosen = sessions.stream()
                .filter(session -> session.isFree()
                        && session.clients().containsAll(together)
                        && session.media().suits(invitation.offer()))
                .findFirst()
                .filter(session -> manual || fitsConnect(invitation));
        if (chosen.isEmpty()) {
            return send.apply(invitation, inviter);
        }
        Delivery delivery = new Delivery(invitation, inviter, send);
        RefusedException.guard(() -> delivery.on(offer(chosen.get(), delivery, manual)), refusal -> {
            chosen.get().event("session-bypassed").refusal(refusal).publish();
            delivery.onDemand();
        });
        return delivery;
    }

    /** Connect would show ambient listening as a private call, and has room for one key. */
    private static boolean fitsConnect(Invitation invitation) {
        return !invitation.privateType().equals(Optional.of(SessionType.AMBIENT_LISTENING))
                && (KeyManagement.in(invitation.offer()).equals(KeyManagement.NONE)
                        || OfferedCall.mikeyOf(invitation).isPresent());
    }

    private static OfferedCall offer(Session session, Delivery delivery, boolean manual) {
        if (!manual) {
            return new AutomaticCall(session, delivery);
        }
        return delivery.invitation().info().is(Parameter.EMERGENCY_IND)
                ? new ReplacingCall(session, delivery)
                : new ManualCall(session, delivery);
    }

    /** A REFER within the session's dialog, or one that names it. */
    void refer(Session session, IncomingRequest refer) {
        Request request = refer.request();
        session.requireLive();
        Referral referral = Referral.in(request.headers(), request.bodies());
        switch (referral.method()) {
            case "INVITE" -> call(session, refer, referral);
            case "BYE", "CANCEL" -> leave(session, refer, referral);
            default ->
                refer.refuse(Refusal.of(403, "a REFER asks for an INVITE or a BYE, and this for " + referral.method()));
        }
    }

    private void call(Session session, IncomingRequest refer, Referral referral) {
        ReferredInvite invite = new ReferredInvite(refer.request(), referral, service.environment());
        new Clue.Referred(
                        refer.request().headers(),
                        user,
                        invite.info().get(Parameter.REQUEST_URI).orElse(null))
                .give();
        Sender sender = new Sender(user, bindingsOf(session), invite.info().get(Parameter.CLIENT_ID));
        RefusedException.guard(
                () -> LocationReport.in(referral.content().bodies())
                        .ifPresent(report -> locations.take(sender, report)),
                why -> LOG.debug("A location report is not kept: {}", why));
        SessionDescription terms =
                session.media().referred(invite.offer(), !invite.type().isPrivate());
        session.call().ifPresent(other -> {
            require(other.yieldsTo(invite.info()), Refusal.of(486, "the pre-established session is in use"));
            other.displace();
        });
        Splice splice = hasMediaHere.test(invite.info().get(Parameter.REQUEST_URI))
                ? session.media().splice(Optional.empty())
                : session.media().spliceToPeer();
        new ReferredCall(session, splice, refer, invite)
                .start(sender.publicIdentity(), terms, asInvite -> originate.accept(sender, asInvite));
    }

    /** 6.3.2.1.7. */
    private static void leave(Session session, IncomingRequest refer, Referral referral) {
        Identity named = referral.target();
        new Clue.Leaving(session.dialog().id().callId(), refer.request().headers(), session.user()).give();
        Optional<ReleaseReason> reason = reasonIn(refer.request(), referral);
        Runnable confirm = () -> refer.accept(ReferredCall.NO_SUBSCRIPTION, Bodies.NONE);
        session.call().ifPresentOrElse(call -> call.leave(named, reason, confirm), confirm);
    }

    /** A body that cannot be read does not keep a client in a call. */
    private static Optional<ReleaseReason> reasonIn(Request refer, Referral referral) {
        try {
            return McpttInfo.in(referral.content().bodies())
                    .orElseGet(refer::info)
                    .get(Parameter.RELEASE_REASON);
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private List<Authorisation> bindingsOf(Session session) {
        return clients.all().stream()
                .filter(binding -> session.clients().contains(binding.client()))
                .toList();
    }

    void remove(Session session) {
        sessions.remove(session);
        service.held(user, !sessions.isEmpty());
    }

    Identity user() {
        return user;
    }

    Mailbox mailbox() {
        return mailbox;
    }

    SessionService service() {
        return service;
    }
}
