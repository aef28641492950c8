package org.mcptt.cluster;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.SharingStore;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/**
 * The stores of what any node needs to serve any user. Each write goes to the database and to the other nodes. The shared
 * maps have only what has changed since the cluster started, and lie over what a node loads at its own start.
 */
public final class SharedStores {
    record Activations(List<AliasStore.Activation> all) {}

    record Registrations(List<SharingStore.Registered> all) {}

    private final Replica<Authorisation> clients;
    private final Replica<Activations> aliases;
    private final Replica<Registrations> sharing;
    private final Whereabouts whereabouts;

    SharedStores(Fabric fabric, Whereabouts whereabouts) {
        this.clients = new Replica<>(fabric.map("clients"), Authorisation.class);
        this.aliases = new Replica<>(fabric.map("aliases"), Activations.class);
        this.sharing = new Replica<>(fabric.map("sharing"), Registrations.class);
        this.whereabouts = whereabouts;
    }

    public AuthorisationStore authorisations(AuthorisationStore database) {
        return new AuthorisationStore() {
            /** One that has been renewed since would otherwise be logged off as lapsed. */
            @Override
            public List<Authorisation> load() {
                return database.load().stream()
                        .map(stored ->
                                clients.get(key(stored.user(), stored.client())).orElse(stored))
                        .toList();
            }

            @Override
            public CompletionStage<Void> save(Authorisation binding) {
                return both(
                        database.save(binding),
                        both(
                                clients.put(key(binding.user(), binding.client()), Optional.of(binding)),
                                whereabouts.seenHere(binding.user())));
            }

            @Override
            public CompletionStage<Void> delete(Identity user, ClientId client) {
                return both(database.delete(user, client), clients.put(key(user, client), Optional.empty()));
            }
        };
    }

    public AliasStore aliases(AliasStore database) {
        return new AliasStore() {
            @Override
            public List<Activation> load() {
                return database.load();
            }

            @Override
            public CompletionStage<Void> save(Identity alias, List<Activation> activations) {
                return both(
                        database.save(alias, activations),
                        aliases.put(alias.toString(), Optional.of(new Activations(activations))));
            }
        };
    }

    public SharingStore sharing(SharingStore database) {
        return new SharingStore() {
            @Override
            public List<Registered> load() {
                return database.load();
            }

            @Override
            public CompletionStage<Void> save(Identity publicIdentity, List<Registered> registrations) {
                Optional<Registrations> any = Optional.of(new Registrations(registrations))
                        .filter(given -> !given.all().isEmpty());
                return both(database.save(publicIdentity, registrations), sharing.put(publicIdentity.toString(), any));
            }
        };
    }

    /** Has the functions take up what the other nodes write. Call it once they have started. */
    void follow(ControllingServer controlling, ParticipatingServer participating) {
        clients.follow(key -> {
            int space = key.indexOf(' ');
            participating.mirror(
                    Identity.of(key.substring(0, space)),
                    new ClientId(key.substring(space + 1)),
                    () -> clients.get(key));
        });
        aliases.follow(key -> controlling
                .aliases()
                .mirror(
                        Identity.of(key),
                        () -> aliases.get(key).map(Activations::all).orElse(List.of())));
        sharing.follow(key -> participating
                .sharing()
                .mirror(
                        Identity.of(key),
                        () -> sharing.get(key).map(Registrations::all).orElse(List.of())));
    }

    void repeatClientsOf(Set<Identity> users) {
        Set<String> wanted = users.stream().map(Identity::toString).collect(Collectors.toSet());
        clients.repeat(key -> wanted.contains(key.substring(0, key.indexOf(' '))));
    }

    private static String key(Identity user, ClientId client) {
        return user + " " + client;
    }

    private static CompletionStage<Void> both(CompletionStage<Void> one, CompletionStage<Void> other) {
        return one.runAfterBoth(other, () -> {});
    }
}
