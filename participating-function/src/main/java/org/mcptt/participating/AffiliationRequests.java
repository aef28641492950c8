package org.mcptt.participating;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.affiliation.EntityTags;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.filter.TupleFilter;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.IncomingSubscribe;
import org.mcptt.sip.usage.Notification;
import org.mcptt.sip.usage.Request;

/** Checks who may change or watch whose affiliations, and takes the request to that user (9.2.2.2). */
final class AffiliationRequests {
    private final ServedUsers users;
    private final CallEnvironment environment;

    AffiliationRequests(ServedUsers users, CallEnvironment environment) {
        this.users = users;
        this.environment = environment;
    }

    /** 9.2.2.2.3; for another user, that is the mandatory mode. */
    void publish(IncomingRequest incoming) {
        Request request = incoming.request();
        Sender identified = environment.bindings().sender(request);
        ServedUser target = target(identified, request, UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS);
        long expires = Mcptt.affiliationExpires(request.headers());
        Optional<Presence> presence = Presence.in(request.bodies());
        // A PIDF holds a client's whole state, so the tag matters only when there is none.
        Optional<String> ifMatch = request.headers().first("SIP-If-Match").filter(tag -> presence.isEmpty());
        Sender sender = ifMatch.map(tag -> EntityTags.holder(identified, HeaderValue.unquote(tag)))
                .orElse(identified);
        SipHeaders published = Mcptt.published(EntityTags.issue(sender, presence), expires);
        if (presence.isEmpty() && expires > 0) {
            RefusedException.require(ifMatch.isPresent(), Refusal.of(400, "the PUBLISH has no PIDF body"));
            incoming.accept(published, Bodies.NONE);
            return;
        }
        Identity user = target.profile().id();
        presence.map(Presence::entity)
                .filter(entity -> !entity.equals(user) && !sender.hasPublicIdentity(entity))
                .ifPresent(entity -> {
                    throw new MalformedException("the PIDF entity is " + entity + ", not " + user);
                });
        List<Presence.Tuple> tuples = presence.map(Presence::tuples).orElse(List.of());
        RefusedException.require(expires == 0 || !tuples.isEmpty(), Refusal.of(400, "the PIDF body has no tuple"));
        target.serve(incoming, () -> {
            Map<ClientId, List<Identity>> wanted = new LinkedHashMap<>();
            if (tuples.isEmpty()) {
                clients(sender, target, null).forEach(client -> wanted.put(client, List.of()));
            }
            for (Presence.Tuple tuple : tuples) {
                List<Identity> groups = tuple.affiliations().stream()
                        .filter(entry -> expires > 0)
                        .flatMap(entry -> Stream.ofNullable(entry.group()))
                        .toList();
                clients(sender, target, new ClientId(tuple.id())).forEach(client -> wanted.put(client, groups));
            }
            String publicationId = presence.map(Presence::publicationId).orElse(null);
            target.affiliations().replace(wanted, publicationId, answer(incoming, published));
        });
    }

    /** An affiliation command, published for the server to carry out. */
    void command(IncomingRequest incoming) {
        Request request = incoming.request();
        Sender sender = environment.bindings().sender(request);
        ServedUser target = target(sender, request, UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS);
        AffiliationCommand command = AffiliationCommand.in(request.bodies())
                .orElseThrow(() -> new MalformedException("the PUBLISH has no affiliation-command body"));
        target.serve(
                incoming,
                () -> target.affiliations()
                        .amend(clients(sender, target, null), command.affiliate(), command.deaffiliate())
                        .thenAccept(answer(
                                incoming,
                                Mcptt.published(EntityTags.issue(sender, Optional.empty()), Mcptt.FOR_EVER))));
    }

    /** 9.2.2.2.4. */
    void subscribe(IncomingSubscribe subscribe) {
        Request request = subscribe.request();
        Sender sender = environment.bindings().sender(request);
        ServedUser target = target(sender, request, UserPermission.REQUEST_AFFILIATED_GROUPS);
        long expires = Mcptt.affiliationExpires(request.headers());
        TupleFilter filter = TupleFilter.in(request.bodies());
        SipHeaders headers = Mcptt.asserting(environment.identities().participating());
        subscribe.bind(
                expires,
                subscriber -> target.affiliations()
                        .watch(
                                sender.user(),
                                subscriber.showing(presence -> new Notification(
                                        headers,
                                        number -> Bodies.of(
                                                presence.only(filter::includes).toPart())))));
    }

    /** The negotiated mode (9.2.2.2.8): the target's clients are asked, and then publish for themselves. */
    void negotiate(IncomingRequest incoming) {
        Request request = incoming.request();
        Sender sender = environment.bindings().sender(request);

        AffiliationCommand command = AffiliationCommand.in(request.bodies())
                .orElseThrow(() -> new RefusedException(Refusal.unsupportedMessage()));
        ServedUser target = target(sender, request, UserPermission.RECOMMEND_TO_AFFILIATE_OTHER_USERS);
        McpttInfo info = McpttInfo.EMPTY
                .with(Parameter.REQUEST_URI, target.profile().id())
                .with(Parameter.CALLING_USER_ID, sender.user());
        Bodies bodies = Bodies.of(info.toPart(), command.toPart());
        target.serve(incoming, () -> {
            List<Authorisation> clients = target.clients().all();
            RefusedException.require(!clients.isEmpty(), Refusal.of(480, "the user is not logged on"));
            environment
                    .message(clients, environment.identities().participating(), bodies)
                    .thenAccept(answer(incoming, SipHeaders.EMPTY));
        });
    }

    /** The user that a request is about. For anybody but the sender, that takes a permission. */
    private ServedUser target(Sender sender, Request request, UserPermission permission) {
        Identity target = sender.target(request.info());
        RefusedException.require(
                target.equals(sender.user()) || environment.directory().permits(sender.user(), permission),
                Refusal.notAllowed("user authorisation"));
        return users.require(target);
    }

    /** The clients that a change applies to. A dispatcher seldom knows the target's client IDs: then it is all of them. */
    private static Set<ClientId> clients(Sender sender, ServedUser target, @Nullable ClientId named) {
        if (sender.user().equals(target.profile().id())) {
            // It may have logged off while this request was on its way here.
            RefusedException.require(
                    sender.bindings().stream()
                            .anyMatch(binding ->
                                    target.clients().find(binding.client()).isPresent()),
                    WarningCode.USER_UNKNOWN);
            return Set.of(named == null ? sender.client() : named);
        }
        Set<ClientId> loggedOn =
                target.clients().all().stream().map(Authorisation::client).collect(Collectors.toSet());
        return named != null && (loggedOn.isEmpty() || loggedOn.contains(named)) ? Set.of(named) : loggedOn;
    }

    private static Consumer<Optional<Refusal>> answer(IncomingRequest incoming, SipHeaders published) {
        return refusal -> incoming.answer(refusal, published, Bodies.NONE);
    }
}
