package org.mcptt.participating;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.Bindings;
import org.mcptt.participating.location.LastLocations;
import org.mcptt.participating.preestablished.UserSessions;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** What an operator asks of the users that this server has, and does to them. Any thread may call. */
public final class UserControl {
    private final Map<Identity, ServedUser> users;
    private final Bindings bindings;
    private final LastLocations locations;

    UserControl(Map<Identity, ServedUser> users, Bindings bindings, LastLocations locations) {
        this.users = users;
        this.bindings = bindings;
        this.locations = locations;
    }

    /** The pre-established sessions on this node. */
    public CompletionStage<List<UserSessions.Listed>> sessions(Identity user) {
        return ask(user, List.of(), served -> served.sessions().list());
    }

    public boolean isLoggedOn(Identity user) {
        return bindings.isLoggedOn(user);
    }

    /** The stage completes, with whether the client was logged on, when its calls are ended. The store follows. */
    public CompletionStage<Boolean> logOff(Identity user, ClientId client, String operator) {
        return ask(user, false, served -> {
            boolean loggedOn = served.clients().find(client).isPresent();
            served.clients().logOff(client, "the operator " + operator + " has asked for that");
            return loggedOn;
        });
    }

    /** The user is no longer in the directory. */
    public void removed(Identity user) {
        tell(user, served -> {
            served.clients().all().forEach(binding -> served.clients().logOff(binding.client(), "the user is removed"));
            locations.forget(user);
        });
    }

    /** Affiliates the clients that have published their settings, as if they did so now (9.2.2.2.15). */
    public void affiliate(Identity user, List<Identity> groups) {
        tell(
                user,
                served -> served.affiliations()
                        .amend(
                                served.clients().all().stream()
                                        .filter(binding -> binding.settings() != null)
                                        .map(Authorisation::client)
                                        .collect(Collectors.toSet()),
                                groups,
                                List.of()));
    }

    /** The stage completes when the group's owner has been asked to end all affiliations of this server's users. */
    public CompletionStage<Void> leave(Identity group) {
        return CompletableFuture.allOf(users.values().stream()
                .map(served ->
                        CompletableFuture.runAsync(() -> served.affiliations().leave(group), served.mailbox()))
                .toArray(CompletableFuture<?>[]::new));
    }

    private void tell(Identity user, Consumer<ServedUser> task) {
        Optional.ofNullable(users.get(user))
                .ifPresent(served -> served.mailbox().execute(() -> task.accept(served)));
    }

    private <T> CompletionStage<T> ask(Identity user, T ofUnknown, Function<ServedUser, T> task) {
        ServedUser served = users.get(user);
        return served == null
                ? CompletableFuture.completedFuture(ofUnknown)
                : CompletableFuture.supplyAsync(() -> task.apply(served), served.mailbox());
    }
}
