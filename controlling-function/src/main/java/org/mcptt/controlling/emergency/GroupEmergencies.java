package org.mcptt.controlling.emergency;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.affiliation.GroupAffiliations;
import org.mcptt.controlling.emergency.EmergencyState.Author;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Notice;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.HoldingMailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The emergencies and alerts of one group. A change is committed, together with the list of those who are owed word of
 * it, before anybody is told or answered. Its methods run in the group's mailbox.
 */
public final class GroupEmergencies {
    private static final Logger LOG = LoggerFactory.getLogger(GroupEmergencies.class);

    /** The store falls back on its journal long before this. If even that disk hangs, the emergency goes ahead. */
    static final Duration COMMIT_LIMIT = Duration.ofSeconds(2);

    /** The call that the group may have. */
    public interface Call {
        List<Identity> talkers();

        /** The state has changed, though not by a request in the call. */
        void changed(News news);

        /** A client has affiliated, and is owed the group's state. */
        void affiliated(Recipient client, News state);
    }

    private final Identity group;
    private final HoldingMailbox mailbox;
    private final GroupAffiliations affiliations;
    private final EmergencyEnvironment environment;
    private final Call call;
    private final EmergencyState state;
    private final Notifier notifier;
    private final Reminders reminders;
    private Timeout tng2 = Timeout.NONE;

    public GroupEmergencies(
            Identity group,
            HoldingMailbox mailbox,
            GroupAffiliations affiliations,
            ParticipatingFunction participating,
            EmergencyEnvironment environment,
            Call call) {
        this.group = group;
        this.mailbox = mailbox;
        this.affiliations = affiliations;
        this.environment = environment;
        this.call = call;
        this.state = new EmergencyState(group, mailbox::now);
        this.notifier = new Notifier(group, mailbox, state, this::isAffiliated, participating, environment);
        this.reminders = new Reminders(state, notifier, this::isAffiliated, call);
    }

    /** Takes up what is in the store. Nothing is sent and no timer runs before {@link #resume}. */
    public void restore(GroupEmergency stored) {
        state.restore(stored);
    }

    public void restore(Alert stored) {
        state.restore(stored);
    }

    public void restore(Notice stored) {
        notifier.restore(stored);
    }

    public void resume() {
        notifier.prune();
        notifier.recipients().stream()
                .filter(recipient -> !isAffiliated(recipient))
                .forEach(notifier::forget);
        if (deadline().filter(deadline -> !deadline.isAfter(mailbox.now())).isPresent()) {
            expired();
        } else {
            armTng2();
            notifier.recipients().forEach(notifier::send);
        }
    }

    /** Whether the group has no state, no alert, and nothing left to tell anybody. */
    public boolean isQuiet() {
        return priority() == CallPriority.NORMAL && state.alerts().isEmpty() && notifier.isIdle();
    }

    public CallPriority priority() {
        return state.priority();
    }

    /** Those who have declared the group's present emergency. */
    public Set<Identity> usersInEmergency() {
        return priority() == CallPriority.EMERGENCY ? Set.copyOf(state.users()) : Set.of();
    }

    /** Names the user who has put the group in its state, if it is in one. */
    public McpttInfo declarer() {
        return McpttInfo.EMPTY.withAll(
                Parameter.CALLING_USER_ID, state.users().stream().limit(1).toList());
    }

    public Reminders reminders() {
        return reminders;
    }

    public EmergencyOptions options() {
        return environment.options();
    }

    /** Indicators with all else that belongs to them. Word of an alert that has been cancelled is left out. */
    public EmergencyMessage describe(McpttInfo indicators) {
        return state.message(
                indicators.is(Parameter.ALERT_IND) && !state.truth(Parameter.ALERT_IND, indicators)
                        ? indicators.without(Parameter.ALERT_IND)
                        : indicators);
    }

    /** Throws the refusal of a request of which nothing can be granted. */
    public Decision decide(EmergencyRequest request, Group document) {
        Identity sender = request.sender().user();
        EmergencyRules rules =
                new EmergencyRules(request, document, environment.directory().profile(sender), state, call.talkers());
        try {
            return request.kind() == AuditEntry.Cause.MESSAGE
                    ? rules.outOfCall()
                    : rules.inCall(options().claimedBy(request.headers()));
        } catch (RefusedException e) {
            environment.open().countRefusal();
            Event.of("emergency-refused")
                    .user(sender)
                    .group(group)
                    .with("request", request.kind())
                    .refusal(e.refusal())
                    .warn();
            throw e;
        }
    }

    /**
     * Makes the changes of a request in a call. No other task of the group runs in between.
     *
     * @param effects answers the request, and takes over the clients that the call will tell
     */
    public void carryOut(Decision decision, Consumer<News> effects) {
        Recipient sender = decision.request().sender();
        boolean newcomer = decision.affiliates() && !isAffiliated(sender);
        List<EmergencyChange> affiliation = affiliate(decision);
        if (newcomer) {
            reminders.oweAlerts(sender, owner -> true);
        }
        Set<Recipient> everyone = new LinkedHashSet<>();
        News news = announce(apply(decision, everyone), everyone, null);
        if (newcomer) {
            everyone.add(sender);
        }
        commit(affiliation, everyone, true, () -> effects.accept(news));
    }

    /** An alert, or a cancellation outside a call (12.1.3). The sender's receipt follows the answer. */
    public void message(EmergencyRequest request, Group document, Runnable accept) {
        Decision decision = decide(request, document);
        Recipient sender = request.sender();
        boolean newcomer = decision.affiliates() && !isAffiliated(sender);
        List<EmergencyChange> affiliation = affiliate(decision);
        Set<Recipient> everyone = new LinkedHashSet<>();
        News news = announce(apply(decision, everyone), everyone, sender);
        notifier.owe(state.receipt(request), List.of(sender));
        everyone.add(sender);
        News standing = newcomer ? reminders.oweState(sender) : News.NONE;
        if (newcomer) {
            reminders.oweAlerts(sender, owner -> !owner.equals(sender.user()));
        }
        // Alerts alone do not bear on the call, so a burst of them shares commits and holds nothing up.
        commit(affiliation, everyone, decision.ends(), () -> {
            accept.run();
            if (decision.ends()) {
                call.changed(news);
            }
            if (newcomer && isAffiliated(sender)) {
                call.affiliated(sender, standing);
            }
        });
    }

    /** Ends the emergency or imminent peril. The outcome is whether there was one. */
    public void cancel(String operator, Consumer<Boolean> outcome) {
        boolean open = priority() != CallPriority.NORMAL;
        end(new Author(AuditEntry.Cause.OPERATOR, operator), () -> outcome.accept(open));
    }

    /** The outcome is whether the user had an alert. */
    public void cancelAlert(Identity owner, String operator, Consumer<Boolean> outcome) {
        Set<Recipient> everyone = new LinkedHashSet<>();
        McpttInfo ended = cancelAlert(owner, new Author(AuditEntry.Cause.OPERATOR, operator), everyone);
        announce(ended.with(Parameter.ORIGINATED_BY, owner), everyone, null);
        commit(List.of(), everyone, false, () -> outcome.accept(Indicators.areIn(ended)));
    }

    private List<EmergencyChange> affiliate(Decision decision) {
        Recipient sender = decision.request().sender();
        return decision.affiliates() || decision.declares() != CallPriority.NORMAL
                ? List.of(affiliations.addForEmergency(sender.user(), sender.client()))
                : List.of();
    }

    private McpttInfo apply(Decision decision, Set<Recipient> concerned) {
        EmergencyRequest request = decision.request();
        Identity user = request.sender().user();
        Author author = new Author(request.kind(), user.toString());
        McpttInfo news = decision.ends() ? state.end(author) : McpttInfo.EMPTY;
        if (decision.declares() != CallPriority.NORMAL) {
            news = state.declare(decision.declares(), user, options().tng2(), author);
        }
        McpttInfo alert = switch (decision.alert()) {
            case NONE -> McpttInfo.EMPTY;
            case RAISE ->
                state.raise(
                        request.sender(),
                        environment.directory().profile(user).organisation(),
                        request.location(),
                        author);
            case CANCEL ->
                cancelAlert(request.alertOwner(), author, concerned)
                        .withAll(
                                Parameter.ORIGINATED_BY,
                                request.info().all(Parameter.ORIGINATED_BY).stream()
                                        .distinct()
                                        .toList());
        };
        return news.with(alert).with(Parameter.CALLING_USER_ID, user);
    }

    /** The client that raised it is told even if it has left the group since. */
    private McpttInfo cancelAlert(Identity owner, Author author, Set<Recipient> concerned) {
        state.alertOf(owner).ifPresent(alert -> concerned.add(new Recipient(owner, alert.client())));
        return state.cancelAlert(owner, author);
    }

    /** Adds the affiliated clients to those who are concerned, and owes them all the news. */
    private News announce(McpttInfo news, Set<Recipient> concerned, @Nullable Recipient except) {
        if (!Indicators.areIn(news)) {
            return News.NONE;
        }
        notifier.prune();
        affiliations
                .snapshot()
                .forEach((user, clients) -> clients.forEach(client -> concerned.add(new Recipient(user, client))));
        concerned.remove(except);
        return notifier.owe(news, concerned);
    }

    /** 6.3.3.1.16. */
    private void expired() {
        end(new Author(AuditEntry.Cause.TNG2, ""), () -> notifier.recipients().forEach(notifier::send));
    }

    private void end(Author author, Runnable done) {
        Set<Recipient> everyone = new LinkedHashSet<>();
        News news = announce(state.end(author), everyone, null);
        commit(List.of(), everyone, true, () -> {
            call.changed(news);
            done.run();
        });
    }

    private void commit(List<EmergencyChange> affiliation, Set<Recipient> owed, boolean hold, Runnable effects) {
        List<EmergencyChange> changes = new ArrayList<>(affiliation);
        changes.addAll(state.changes());
        boolean idle = changes.isEmpty() && owed.isEmpty();
        // While the mailbox runs on, the answer to an earlier MESSAGE would let this news out too soon.
        Runnable publish = hold || idle ? () -> {} : notifier.embargo();
        Runnable next = () -> {
            try {
                effects.run();
            } finally {
                publish.run();
                owed.forEach(notifier::send);
            }
        };
        if (idle) {
            next.run();
            return;
        }
        changes.addAll(notifier.changes());
        changes.forEach(environment.open()::show);
        armTng2();
        CompletionStage<Void> durable = environment.store().commit(changes).whenComplete((done, failure) -> {
            if (failure != null) {
                LOG.error("{}: an emergency change goes ahead unstored: {}", group, failure.toString());
            }
        });
        if (hold) {
            mailbox.holdFor(durable, COMMIT_LIMIT, next);
        } else {
            mailbox.after(durable, COMMIT_LIMIT, next);
        }
    }

    private void armTng2() {
        tng2.cancel();
        deadline()
                .ifPresent(
                        deadline -> tng2 = mailbox.schedule(Duration.between(mailbox.now(), deadline), this::expired));
    }

    private Optional<Instant> deadline() {
        return state.current().map(GroupEmergency::deadline);
    }

    private boolean isAffiliated(Recipient client) {
        return affiliations.of(client.user()).contains(client.client());
    }
}
