package org.mcptt.lab.radio;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.sip.ClientTransaction;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.ServerTransaction;
import org.mcptt.lab.sip.UserAgent;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipMessage;

/** A subscription and its notifications (RFC 6665). */
public final class Subscription {
    private final UserAgent agent;
    private final Request request;
    private final Inbox<SipMessage> notifications;
    private final ClientTransaction transaction;
    private volatile boolean terminated;

    /** Sends the SUBSCRIBE. */
    public Subscription(UserAgent agent, Request request) {
        this.agent = agent;
        this.request = request;
        this.notifications = new Inbox<>(agent.name(), SipMessage::toString);
        agent.openDialog(request.callId(), this::notified);
        this.transaction = agent.send(request, response -> {
            if (response.status() >= 300) {
                terminate();
            }
        });
    }

    /** Waits for the final response to the SUBSCRIBE. */
    public SipMessage response() {
        return transaction.awaitFinal();
    }

    public Subscription requireAccepted() {
        Messages.requireSuccess(agent.name(), response());
        return this;
    }

    public Inbox<SipMessage> notifications() {
        return notifications;
    }

    /** Waits for affiliation status in which the client has exactly these groups, all settled. */
    public Presence awaitAffiliations(ClientId client, Set<Identity> groups) {
        return awaitPresence(client + " to be affiliated to " + groups, presence -> {
            List<Presence.Entry> entries = presence.tuples().stream()
                    .filter(tuple -> tuple.id().equalsIgnoreCase(client.value()))
                    .flatMap(tuple -> tuple.affiliations().stream())
                    .toList();
            return entries.stream().allMatch(entry -> entry.status() == Presence.Status.AFFILIATED)
                    && groups.equals(entries.stream().map(Presence.Entry::group).collect(Collectors.toSet()));
        });
    }

    /** Waits for functional alias status with exactly these aliases of a user, or these holders of an alias. */
    public AliasPresence awaitAliases(Map<Identity, AliasPresence.Status> wanted) {
        return awaitBody("the alias status " + wanted, AliasPresence::in, state -> {
            Map<Identity, AliasPresence.@Nullable Status> shown = new HashMap<>();
            state.tuples().stream()
                    .flatMap(tuple -> tuple.aliases().stream())
                    .forEach(entry ->
                            shown.put(Objects.requireNonNullElse(entry.alias(), entry.user()), entry.status()));
            return shown.equals(wanted);
        });
    }

    public Presence awaitPresence(String what, Predicate<Presence> wanted) {
        return awaitBody(what, Presence::in, wanted);
    }

    /** Waits for conference state with exactly these users. */
    public ConferenceInfo awaitParticipants(Identity... users) {
        return awaitBody(
                "the participants " + List.of(users),
                ConferenceInfo::in,
                state -> Set.of(users)
                        .equals(state.endpoints().stream()
                                .map(ConferenceInfo.Endpoint::user)
                                .collect(Collectors.toSet())));
    }

    /** Waits for the NOTIFY that ends the subscription. */
    public SipMessage awaitTermination() {
        return notifications.all().stream()
                .filter(Subscription::terminates)
                .findFirst()
                .orElseGet(() -> notifications.await("the subscription to end", Subscription::terminates));
    }

    /** Unsubscribes, and waits for the last NOTIFY. */
    public void end() {
        Messages.requireSuccess(agent.name(), unsubscribe().awaitFinal());
        awaitTermination();
    }

    boolean isActive() {
        return !terminated && transaction.responses().all().stream().anyMatch(Messages::isSuccess);
    }

    ClientTransaction unsubscribe() {
        return agent.send(Dialog.asClient(response())
                .request("SUBSCRIBE")
                .with(request.headers().only("Event", "Contact", "P-Asserted-Identity"))
                .with("Expires", "0"));
    }

    private <T> T awaitBody(String what, Function<Bodies, Optional<T>> reader, Predicate<T> wanted) {
        SipMessage notify = notifications.await(
                what, message -> reader.apply(message.bodies()).filter(wanted).isPresent());
        return reader.apply(notify.bodies()).orElseThrow();
    }

    private void notified(ServerTransaction notify) {
        notify.respond(200, "OK");
        if (terminates(notify.request())) {
            terminate();
        }
        notifications.add(notify.request());
    }

    private void terminate() {
        terminated = true;
        agent.closeDialog(request.callId());
    }

    private static boolean terminates(SipMessage notify) {
        return notify.headers().lists("Subscription-State", "terminated");
    }
}
