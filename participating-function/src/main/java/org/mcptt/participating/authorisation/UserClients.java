package org.mcptt.participating.authorisation;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.domain.session.Watchers;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.settings.PocSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The logged-on clients of one user. Its methods run in the user's mailbox, unless they say otherwise. */
public final class UserClients {
    private static final Logger LOG = LoggerFactory.getLogger(UserClients.class);

    /** No timer is kept for anything further off than this. */
    private static final Duration HORIZON = Duration.ofDays(3650);

    private static final Duration STORE_RETRY = Duration.ofSeconds(30);

    /** What else follows from a client's coming and going. Each stage completes once that is stored. */
    public interface Listener {
        CompletionStage<Optional<Refusal>> settingsPublished(ClientId client);

        /** The flag says that the user has no other client. */
        CompletionStage<Optional<Refusal>> loggedOff(ClientId client, boolean last);

        /** Another node of the cluster has logged the client off, and sees to all that is stored. */
        default void loggedOffElsewhere(ClientId client) {}
    }

    private final Supplier<User> profile;
    private final Identity user;
    private final Mailbox mailbox;
    private final Bindings bindings;
    private final AuthorisationStore store;
    private final Listener listener;
    private final Map<ClientId, Authorisation> clients = new HashMap<>();
    private final Map<ClientId, Timeout> expiries = new HashMap<>();
    private final Watchers<PocSettings> watchers = new Watchers<>();

    public UserClients(
            Supplier<User> profile, Mailbox mailbox, Bindings bindings, AuthorisationStore store, Listener listener) {
        this.profile = profile;
        this.user = profile.get().id();
        this.mailbox = mailbox;
        this.bindings = bindings;
        this.store = store;
        this.listener = listener;
    }

    public Optional<Authorisation> find(ClientId client) {
        return Optional.ofNullable(clients.get(client));
    }

    /** The oldest first. */
    public List<Authorisation> all() {
        return clients.values().stream()
                .sorted(Comparator.comparing(Authorisation::since)
                        .thenComparing(binding -> binding.client().value()))
                .toList();
    }

    /** Takes up a binding that is in the store. */
    public void restore(Authorisation binding) {
        if (binding.hasEnded()) {
            forgetAfter(Duration.ZERO, binding);
        } else {
            hold(binding);
        }
    }

    /** Takes up what another node of the cluster has stored for a client; nothing, for one that it has logged off. */
    public void mirror(ClientId client, Optional<Authorisation> binding) {
        if (binding.isPresent() && !binding.get().hasEnded()) {
            holdAndNotify(binding.get());
        } else if (drop(client)) {
            listener.loggedOffElsewhere(client);
        }
    }

    /** A REGISTER with a valid token (7.3.2). A client that registers again keeps its settings and its calls. */
    public CompletionStage<Optional<Refusal>> register(ClientId client, Registration registration) {
        Authorisation before = clients.get(client);
        Origin origin = registration.origin();
        makeRoom(client);
        return save(binding(
                client,
                origin,
                registration.tagged() ? registration.device() : null,
                mailbox.now().plusSeconds(registration.expires()),
                before == null ? null : before.settings()));
    }

    /** A REGISTER with no token: it prolongs or ends a binding, and makes none. */
    public CompletionStage<Optional<Refusal>> reregister(ClientId client, Registration registration) {
        Authorisation before = clients.get(client);
        if (before != null && registration.ends(before)) {
            return logOff(client, "it has de-registered");
        }
        if (before == null || before.registeredUntil() == null) {
            return Outcomes.success();
        }
        return save(binding(
                client,
                registration.origin(),
                before.device(),
                mailbox.now().plusSeconds(registration.expires()),
                before.settings()));
    }

    /** Of the origins that a PUBLISH offers, the one to bind. The route that a REGISTER gave is kept. */
    public Origin choose(ClientId client, List<Origin> origins) {
        return find(client)
                .filter(before -> before.registeredUntil() != null)
                .map(Origin::of)
                .filter(registered -> origins.stream().anyMatch(registered::isSamePlace))
                .orElse(origins.get(0));
    }

    /** A PUBLISH with a valid token (7.3.3). */
    public CompletionStage<Optional<Refusal>> authorise(ClientId client, Origin origin, Publication publication) {
        makeRoom(client);
        Optional<Authorisation> registered =
                find(client).filter(before -> Origin.of(before).equals(origin));
        Authorisation.Settings before =
                find(client).map(Authorisation::settings).orElse(null);
        CompletionStage<Optional<Refusal>> saved = save(binding(
                client,
                origin,
                registered.map(Authorisation::device).orElse(null),
                registered.map(Authorisation::registeredUntil).orElse(null),
                publication.applyTo(before, client, mailbox.now())));
        return Outcomes.all(List.of(saved, listener.settingsPublished(client)));
    }

    /** A PUBLISH with no token (7.3.4). */
    public CompletionStage<Optional<Refusal>> publish(ClientId client, Publication publication) {
        Authorisation before = find(client).orElseThrow(() -> new RefusedException(WarningCode.USER_UNKNOWN));
        CompletionStage<Optional<Refusal>> saved =
                save(withSettings(before, publication.applyTo(before.settings(), client, mailbox.now())));
        // A change of settings does not bring back a group that the user has left since logging on.
        boolean first = before.settings() == null || publication.ifMatch().isEmpty();
        return first ? Outcomes.all(List.of(saved, listener.settingsPublished(client))) : saved;
    }

    /** 7.3.5. */
    public CompletionStage<Optional<Refusal>> logOff(ClientId client, String why) {
        Authorisation binding = clients.get(client);
        if (binding == null) {
            return Outcomes.success();
        }
        drop(client);
        Event.of("logged-off")
                .user(user)
                .with("client", client)
                .with("cause", why)
                .publish();
        return forget(binding);
    }

    /** Returns whether the client was logged on. */
    private boolean drop(ClientId client) {
        Authorisation before = clients.remove(client);
        if (before == null) {
            return false;
        }
        stopExpiry(client);
        bindings.replace(before, null);
        watchers.show(this::settings);
        if (clients.isEmpty()) {
            watchers.endAll();
        }
        return true;
    }

    /**
     * Stores a log-off. If that fails it is tried again, or the client would be back after a restart.
     *
     * @param binding as the store has it
     */
    private CompletionStage<Optional<Refusal>> forget(Authorisation binding) {
        ClientId client = binding.client();
        // The affiliations go to the store first, or a crash in between would leave them with no client to end them.
        return listener.loggedOff(client, clients.isEmpty())
                .thenComposeAsync(
                        refusal -> {
                            if (clients.containsKey(client)) {
                                return CompletableFuture.completedFuture(refusal);
                            }
                            if (refusal.isEmpty()) {
                                return delete(binding);
                            }
                            // 504 is for an owner in another server. Any other refusal is a failure of the store
                            // itself.
                            if (refusal.get().status() == 504) {
                                return postpone(binding);
                            }
                            forgetAfter(STORE_RETRY, binding);
                            return CompletableFuture.completedFuture(refusal);
                        },
                        mailbox);
    }

    private CompletionStage<Optional<Refusal>> delete(Authorisation binding) {
        return stored(store.delete(user, binding.client()))
                .thenApplyAsync(
                        refusal -> {
                            refusal.ifPresent(cause -> forgetAfter(STORE_RETRY, binding));
                            return refusal;
                        },
                        mailbox);
    }

    /**
     * The log-off holds whatever an owner answers. What stays in the store tells a restart to go on with it: an
     * affiliation with no binding cannot, since a dispatcher may make one.
     */
    private CompletionStage<Optional<Refusal>> postpone(Authorisation binding) {
        return (binding.hasEnded() ? Outcomes.success() : stored(store.save(binding.ended())))
                .thenApplyAsync(
                        refusal -> {
                            forgetAfter(STORE_RETRY, refusal.isEmpty() ? binding.ended() : binding);
                            return refusal;
                        },
                        mailbox);
    }

    private void forgetAfter(Duration delay, Authorisation binding) {
        ClientId client = binding.client();
        if (!clients.containsKey(client)) {
            stopExpiry(client);
            expiries.put(client, mailbox.schedule(delay, () -> {
                expiries.remove(client);
                forget(binding);
            }));
        }
    }

    /** Subscribes the user to their own settings. Any thread may call. */
    public Watch watch(Watcher<PocSettings> watcher) {
        mailbox.execute(() -> watchers.add(user, watcher, settings()));
        return () -> mailbox.execute(() -> watchers.remove(user, watcher));
    }

    /** Applies the limit on service authorisations to a client that may be new. */
    private void makeRoom(ClientId client) {
        if (clients.containsKey(client)) {
            return;
        }
        int limit = profile.get().maxClients().orElse(Integer.MAX_VALUE);
        RefusedException.require(clients.size() < limit, WarningCode.TOO_MANY_AUTHORISATIONS);
        // A publication does not expire, so radios that were reset or lost pile up. They must not lock the user out.
        if (clients.size() >= Mcptt.MAX_CLIENTS) {
            logOff(all().get(0).client(), "it is the oldest of " + Mcptt.MAX_CLIENTS + " clients");
        }
    }

    private Authorisation binding(
            ClientId client,
            Origin origin,
            @Nullable String device,
            @Nullable Instant registeredUntil,
            Authorisation.@Nullable Settings settings) {
        return new Authorisation(
                user,
                client,
                origin.publicIdentity(),
                origin.nextHop(),
                origin.directSources(),
                find(client).map(Authorisation::since).orElse(mailbox.now()),
                device,
                registeredUntil,
                settings);
    }

    private Authorisation withSettings(Authorisation before, Authorisation.@Nullable Settings settings) {
        return binding(before.client(), Origin.of(before), before.device(), before.registeredUntil(), settings);
    }

    private CompletionStage<Optional<Refusal>> save(Authorisation binding) {
        boolean known = clients.containsKey(binding.client());
        holdAndNotify(binding);
        if (!known) {
            Event.of("logged-on")
                    .user(user)
                    .with("client", binding.client())
                    .with("public-identity", binding.publicIdentity())
                    .publish();
        }
        return stored(store.save(binding));
    }

    private void holdAndNotify(Authorisation binding) {
        PocSettings before = settings();
        hold(binding);
        if (!settings().equals(before)) {
            watchers.show(this::settings);
        }
    }

    private CompletionStage<Optional<Refusal>> stored(CompletionStage<Void> write) {
        return write.handle((done, failure) -> {
            if (failure == null) {
                return Optional.empty();
            }
            LOG.warn("A service authorisation of {} was not stored: {}", user, failure.toString());
            return Optional.of(Refusal.tryLater("the service authorisation could not be stored"));
        });
    }

    private void hold(Authorisation binding) {
        ClientId client = binding.client();
        bindings.replace(clients.put(client, binding), binding);
        stopExpiry(client);
        Authorisation.Settings settings = binding.settings();
        Stream.of(binding.registeredUntil(), settings == null ? null : settings.until())
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .filter(time -> time.isBefore(mailbox.now().plus(HORIZON)))
                .ifPresent(time -> expiries.put(
                        client, mailbox.schedule(Duration.between(mailbox.now(), time), () -> expire(binding, time))));
    }

    /** Settings that lapse leave a registered client logged on, but not to be invited. */
    private void expire(Authorisation binding, Instant due) {
        Instant registeredUntil = binding.registeredUntil();
        if (registeredUntil != null && registeredUntil.isAfter(due)) {
            save(withSettings(binding, null));
        } else {
            logOff(binding.client(), "its service authorisation has expired");
        }
    }

    private void stopExpiry(ClientId client) {
        Objects.requireNonNullElse(expiries.remove(client), Timeout.NONE).cancel();
    }

    private PocSettings settings() {
        List<PocSettings.Entity> entities = new ArrayList<>();
        for (Authorisation binding : all()) {
            Authorisation.Settings settings = binding.settings();
            if (settings != null) {
                entities.add(new PocSettings.Entity(
                        binding.client().value(), settings.answerMode(), settings.profileIndex()));
            }
        }
        return new PocSettings(entities);
    }
}
