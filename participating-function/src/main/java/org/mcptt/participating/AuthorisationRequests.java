package org.mcptt.participating;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.participating.authorisation.Origin;
import org.mcptt.participating.authorisation.Publication;
import org.mcptt.participating.authorisation.Registration;
import org.mcptt.participating.authorisation.Sender;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.participating.preestablished.ResourceSharing;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.security.TokenVerifier;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.IncomingSubscribe;
import org.mcptt.sip.usage.Notification;
import org.mcptt.sip.usage.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes REGISTER and poc-settings requests to their users: by the access token, or by an existing binding (7.3). */
final class AuthorisationRequests {
    private static final Logger LOG = LoggerFactory.getLogger(AuthorisationRequests.class);

    private final ServedUsers users;
    private final TokenVerifier tokens;
    private final ResourceSharing sharing;
    private final Bindings bindings;
    private final ServiceIdentities identities;

    AuthorisationRequests(
            ServedUsers users, TokenVerifier tokens, ResourceSharing sharing, CallEnvironment environment) {
        this.sharing = sharing;
        this.users = users;
        this.tokens = tokens;
        this.bindings = environment.bindings();
        this.identities = environment.identities();
    }

    /** 7.3.2. */
    void register(IncomingRequest incoming) {
        Registration registration = Registration.read(incoming.request(), bindings.allowsDirect());
        if (!registration.origin().isDirect()) {
            sharing.register(registration);
        }
        Optional<String> token = registration.info().get(Parameter.ACCESS_TOKEN);
        Consumer<Optional<Refusal>> answer = refusal -> incoming.answer(refusal, registration.response(), Bodies.NONE);
        if (token.isPresent() && registration.expires() > 0) {
            ClientId client = registration.info().require(Parameter.CLIENT_ID);
            authorise(incoming, token.get(), user -> {
                displace(user, client, registration.origin());
                user.clients().register(client, registration).thenAccept(refusal -> {
                    answer.accept(refusal);
                    if (refusal.isEmpty()) {
                        user.locations().authorised(client);
                    }
                });
            });
            return;
        }
        List<Authorisation> known = registration.origin().isDirect()
                ? bindings.at(incoming.request().source())
                : bindings.of(registration.origin().publicIdentity());
        List<CompletionStage<Optional<Refusal>>> outcomes = new ArrayList<>();
        for (Authorisation binding : registration.concerned(known)) {
            ServedUser user = users.require(binding.user());
            outcomes.add(CompletableFuture.supplyAsync(
                            () -> user.clients().reregister(binding.client(), registration), user.mailbox())
                    .thenCompose(outcome -> outcome));
        }
        Outcomes.all(outcomes).thenAccept(answer);
    }

    /** 7.3.3 to 7.3.5. */
    void publish(IncomingRequest incoming) {
        Request request = incoming.request();
        Publication publication = Publication.read(request);
        Optional<String> token = publication.info().get(Parameter.ACCESS_TOKEN);
        if (token.isPresent()) {
            ClientId client = publication.info().require(Parameter.CLIENT_ID);
            List<Origin> origins = Origin.ofPublish(request, bindings.allowsDirect());
            authorise(incoming, token.get(), user -> {
                if (publication.expires() == 0) {
                    logOff(incoming, user, client, publication);
                    return;
                }
                Origin origin = user.clients().choose(client, origins);
                displace(user, client, origin);
                confirm(
                        incoming,
                        user,
                        publication,
                        user.clients().authorise(client, origin, publication),
                        () -> user.locations().authorised(client));
            });
        } else if (publication.expires() == 0 && bindings.of(request).isEmpty()) {
            // A log-off that is sent twice, or after the binding has lapsed.
            incoming.accept(publication.response(), Bodies.NONE);
        } else {
            Authorisation binding = publication.bindingAmong(bindings.of(request), () -> bindings.sender(request));
            ServedUser user = users.require(binding.user());
            user.serve(incoming, () -> {
                if (publication.expires() == 0) {
                    logOff(incoming, user, binding.client(), publication);
                } else {
                    confirm(
                            incoming,
                            user,
                            publication,
                            user.clients().publish(binding.client(), publication),
                            () -> user.locations().heardFrom(binding.client()));
                }
            });
        }
    }

    /** 7.3.6. */
    void subscribe(IncomingSubscribe subscribe) {
        Request request = subscribe.request();
        Sender sender = bindings.sender(request);
        RefusedException.require(
                sender.target(request.info()).equals(sender.user()), Refusal.notAllowed("user authorisation"));
        ServedUser user = users.require(sender.user());
        SipHeaders headers = Mcptt.asserting(identities.participating());
        subscribe.bind(
                request.headers().expires().orElse(Mcptt.FOR_EVER),
                subscriber -> user.clients()
                        .watch(subscriber.showing(
                                settings -> new Notification(headers, number -> Bodies.of(settings.toPart())))));
    }

    private static void logOff(IncomingRequest incoming, ServedUser user, ClientId client, Publication publication) {
        user.clients()
                .logOff(client, "it asked to")
                .thenAccept(refusal -> incoming.answer(refusal, publication.response(), Bodies.NONE));
    }

    private static void confirm(
            IncomingRequest incoming,
            ServedUser user,
            Publication publication,
            CompletionStage<Optional<Refusal>> outcome,
            Runnable confirmed) {
        Bodies bodies = user.clients().all().size() > 1
                ? Bodies.of(McpttInfo.EMPTY
                        .with(Parameter.MULTIPLE_DEVICES_IND, true)
                        .toPart())
                : Bodies.NONE;
        outcome.thenAccept(refusal -> {
            incoming.answer(refusal, publication.response(), bodies);
            if (refusal.isEmpty()) {
                confirmed.run();
            }
        });
    }

    /** Checks a token, and goes on in the mailbox of the user that it names. */
    private void authorise(IncomingRequest incoming, String token, Consumer<ServedUser> steps) {
        tokens.verify(token).whenComplete((result, failure) -> {
            if (result instanceof TokenVerifier.Valid valid) {
                users.find(valid.mcpttId())
                        .ifPresentOrElse(
                                user -> {
                                    incoming.explain(valid.mcpttId(), "");
                                    user.serve(incoming, () -> steps.accept(user));
                                },
                                () -> deny(incoming, valid.mcpttId(), valid.mcpttId() + " is not provisioned"));
            } else if (result instanceof TokenVerifier.Invalid invalid) {
                deny(incoming, invalid.user(), invalid.reason());
            } else {
                LOG.warn("An access token could not be checked: {}", Printable.of(String.valueOf(failure)));
                incoming.refuse(Refusal.tryLater("the access token could not be checked"));
            }
        });
    }

    private static void deny(IncomingRequest incoming, @Nullable Identity user, String reason) {
        incoming.explain(user, reason);
        incoming.refuse(WarningCode.SERVICE_AUTHORISATION_FAILED.refusal());
    }

    /** A radio that changes hands between shifts keeps its client ID, and its last user may never have logged off. */
    private void displace(ServedUser user, ClientId client, Origin origin) {
        for (Authorisation other : bindings.at(origin)) {
            if (other.client().equals(client)
                    && !other.user().equals(user.profile().id())) {
                ServedUser previous = users.require(other.user());
                bindings.remove(other);
                previous.mailbox().execute(() -> previous.clients().logOff(client, "another user has taken it over"));
            }
        }
    }
}
