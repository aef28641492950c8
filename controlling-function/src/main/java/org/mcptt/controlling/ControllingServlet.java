package org.mcptt.controlling;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.groupcall.RunningCalls;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.IncomingSubscribe;
import org.mcptt.sip.usage.Notification;
import org.mcptt.sip.usage.Request;

/** What another server's participating function sends to the controlling function. */
final class ControllingServlet extends FunctionServlet {
    private static final long serialVersionUID = 1L;

    private final transient ControllingServer server;
    private final transient ServiceIdentities identities;

    ControllingServlet(ControllingServer server, ServiceIdentities identities) {
        this.server = server;
        this.identities = identities;
    }

    @Override
    public boolean claims(Request request) {
        return !request.method().equals("REGISTER")
                && (identities.names(identities.controlling(), request.target())
                        || RunningCalls.isSession(request.target()));
    }

    @Override
    public void onInvite(IncomingInvite invite) {
        requirePeer(invite.request());
        Invitation invitation = invite.invitation();
        if (invitation.privateType().isPresent()) {
            requireParticipatingFunction(invite.request());
        }
        invite.bind(inviter -> server.invite(invitation, inviter));
    }

    @Override
    public void onSubscribe(IncomingSubscribe subscribe) {
        Request request = subscribe.request();
        requirePeer(request);
        switch (request.event()) {
            case "presence" -> watchAffiliation(subscribe);
            case "conference" -> watchConference(subscribe);
            default -> subscribe.refuse(Refusal.badEvent("presence, conference"));
        }
    }

    /** 9.2.2.3.4. */
    private void watchAffiliation(IncomingSubscribe subscribe) {
        Request request = subscribe.request();
        McpttInfo info = request.info();
        Identity group = info.require(Parameter.REQUEST_URI);
        Identity user = info.require(Parameter.CALLING_USER_ID);
        long expires = Mcptt.affiliationExpires(request.headers());
        GroupAffiliations affiliations = server.ofMember(group, user).affiliations();
        SipHeaders headers = Mcptt.asserting(identities.controlling());
        subscribe.bind(
                expires,
                subscriber -> affiliations.watch(
                        user,
                        subscriber.showing(
                                presence -> new Notification(headers, number -> Bodies.of(presence.toPart())))));
    }

    /** 10.1.3.4.1. */
    private void watchConference(IncomingSubscribe subscribe) {
        Request request = subscribe.request();
        Identity user = request.info().require(Parameter.CALLING_USER_ID);
        SipHeaders headers = ConferenceInfo.headers(identities.controlling());
        subscribe.bind(
                request.headers().expires().orElse(ConferenceInfo.DEFAULT_EXPIRES),
                subscriber -> server.watchConference(
                        request.target(),
                        user,
                        subscriber.showing(
                                state -> new Notification(headers, number -> state.notification(user, number)))));
    }

    @Override
    public void onRequest(IncomingRequest incoming) {
        Request request = incoming.request();
        requirePeer(request);
        RefusedException.require(
                !request.method().equals("REFER"), Refusal.of(403, "a REFER goes to a pre-established session"));
        if (request.method().equals("MESSAGE")) {
            message(incoming);
            return;
        }
        RefusedException.require(request.event().equals("presence"), Refusal.badEvent("presence"));
        publishAffiliation(incoming);
    }

    /** 12.1.3, and the requests between users. */
    private void message(IncomingRequest incoming) {
        Request request = incoming.request();
        boolean betweenUsers = UserRequest.isIn(request.info());
        Optional<EmergencyMessage> message = EmergencyMessage.of(request.info(), request.bodies());
        RefusedException.require(betweenUsers || message.isPresent(), Refusal.unsupportedMessage());
        RefusedException.require(
                Mcptt.hasIcsi(request.headers().values("Accept-Contact")),
                Refusal.of(403, "Accept-Contact lacks the MCPTT ICSI"));
        if (betweenUsers) {
            requireParticipatingFunction(request);
        }
        CompletionStage<Optional<Refusal>> outcome = betweenUsers
                ? server.relay(UserRequest.of(request.info(), request.bodies()))
                : server.message(message.orElseThrow());
        outcome.thenAccept(refusal -> incoming.answer(refusal, SipHeaders.EMPTY, Bodies.NONE));
    }

    /** 9.2.2.3.3. */
    private void publishAffiliation(IncomingRequest incoming) {
        Request request = incoming.request();
        McpttInfo info = request.info();
        Identity group = info.require(Parameter.REQUEST_URI);
        Identity user = info.require(Parameter.CALLING_USER_ID);
        long expires = Mcptt.affiliationExpires(request.headers());
        server.ofMember(group, user);
        Optional<Presence> presence = Presence.in(request.bodies());
        Optional<Set<ClientId>> clients =
                expires == 0 ? Optional.of(Set.of()) : presence.flatMap(document -> clientsIn(document, group, user));
        SipHeaders published = Mcptt.published(UUID.randomUUID().toString(), expires);
        if (clients.isEmpty()) {
            // A document about another group or user is acknowledged and ignored.
            incoming.accept(published, Bodies.NONE);
            return;
        }
        server.affiliate(
                        group,
                        user,
                        clients.get(),
                        presence.map(Presence::publicationId).orElse(null))
                .thenAccept(refusal -> incoming.answer(refusal, published, Bodies.NONE));
    }

    private static Optional<Set<ClientId>> clientsIn(Presence presence, Identity group, Identity user) {
        return presence.tuples().stream()
                .filter(tuple -> presence.entity().equals(group)
                        && Identity.tryParse(tuple.id()).equals(Optional.of(user)))
                .findFirst()
                .map(tuple -> tuple.affiliations().stream()
                        .flatMap(entry -> Stream.ofNullable(entry.client()))
                        .collect(Collectors.toSet()));
    }

    /** What one user may do to another is checked by the participating function, so no subscriber may go round it. */
    private void requireParticipatingFunction(Request request) {
        RefusedException.require(
                request.assertedIdentities().stream().anyMatch(identities.participating()::sameUserAndHost),
                Refusal.notAllowed("the request not coming from the participating function"));
    }

    /** The bodies name the user, and only a trusted server is believed about that. */
    private void requirePeer(Request request) {
        RefusedException.require(
                request.source().trusted(), Refusal.of(403, "the controlling function serves only trusted servers"));
        request.info()
                .get(Parameter.CALLING_USER_ID)
                .ifPresent(user -> server.requireOwnName(request.assertedIdentities(), user));
    }
}
