package org.mcptt.controlling.emergency;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.OpenEmergencies.Outcome;
import org.mcptt.domain.emergency.Notice;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.SipHeaders;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells each client of one group what it is owed, by the MESSAGE of 6.3.3.1.11, until it confirms or that is no longer so. */
final class Notifier {
    private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);

    /** An ending holds for ever, and so does the affiliation of a radio that was switched off. */
    static final Duration ENDING_LIFETIME = Duration.ofDays(1);

    /** Deliveries are stored this long after the first, together. After a crash, those of that time are made again. */
    private static final Duration PROGRESS_DELAY = Duration.ofSeconds(1);

    /** A row is written whole, so this bounds what one delivery costs, however many clients are out of reach. */
    private static final int ROW_SIZE = 100;

    /** Some of the clients that are owed a notice, as they are stored. */
    private static final class Row {
        final String id;
        final Owed notice;
        final Set<Recipient> recipients = new LinkedHashSet<>();

        Row(String id, Owed notice) {
            this.id = id;
            this.notice = notice;
        }
    }

    /** One notice, and who is owed it. */
    private final class Owed implements News {
        final McpttInfo info;
        final Map<Recipient, Row> recipients = new LinkedHashMap<>();
        Instant since;
        boolean written;
        boolean embargoed;

        Owed(McpttInfo info, Instant since) {
            this.info = info;
            this.since = since;
        }

        boolean holds() {
            McpttInfo left = state.stillHolding(info);
            boolean open =
                    !Indicators.isReceipt(left) && Indicators.ALL.stream().anyMatch(left::is);
            return open || (Indicators.areIn(left) && mailbox.now().isBefore(since.plus(ENDING_LIFETIME)));
        }

        @Override
        public EmergencyMessage content() {
            return state.message(state.stillHolding(info));
        }

        @Override
        public void takeOver(Recipient recipient) {
            if (recipients.containsKey(recipient)) {
                outbox(recipient).withhold(this);
            }
        }

        @Override
        public void delivered(Recipient recipient) {
            // Owed again since the call took it over, it corrects something that may have arrived after the call's
            // word.
            if (recipients.containsKey(recipient)
                    && !outbox(recipient).isQueued(this)
                    && !outbox(recipient).isUnderWay(this)) {
                settle(this, recipient);
            }
        }

        @Override
        public void handBack(Recipient recipient) {
            if (recipients.containsKey(recipient) && !outbox(recipient).isUnderWay(this)) {
                outbox(recipient).add(this);
                send(recipient);
            }
        }
    }

    private final Identity group;
    private final Mailbox mailbox;
    private final EmergencyState state;
    private final Predicate<Recipient> isAffiliated;
    private final ParticipatingFunction participating;
    private final EmergencyEnvironment environment;
    private final Map<McpttInfo, Owed> notices = new LinkedHashMap<>();
    private final Map<Recipient, Outbox<Owed>> outboxes = new LinkedHashMap<>();
    private final Set<Row> unwritten = new LinkedHashSet<>();
    private @Nullable Timeout progress;

    Notifier(
            Identity group,
            Mailbox mailbox,
            EmergencyState state,
            Predicate<Recipient> isAffiliated,
            ParticipatingFunction participating,
            EmergencyEnvironment environment) {
        this.group = group;
        this.mailbox = mailbox;
        this.state = state;
        this.isAffiliated = isAffiliated;
        this.participating = participating;
        this.environment = environment;
    }

    void restore(Notice stored) {
        Owed notice = notices.computeIfAbsent(stored.info(), info -> new Owed(info, stored.since()));
        notice.since = Collections.max(List.of(notice.since, stored.since()));
        notice.written = true;
        Row row = new Row(stored.id(), notice);
        stored.recipients().forEach(recipient -> add(row, recipient));
        if (row.recipients.size() < stored.recipients().size()) {
            // A client is in an earlier row too, whose last change was lost.
            unwritten.add(row);
        }
    }

    /** Notes that these clients are owed a notice. Nothing goes before {@link #send}. */
    News owe(McpttInfo info, Collection<Recipient> recipients) {
        Owed notice = notices.computeIfAbsent(info, key -> new Owed(info, mailbox.now()));
        notice.since = mailbox.now();
        Row row = null;
        for (Recipient recipient : recipients) {
            if (row == null || row.recipients.size() == ROW_SIZE) {
                row = new Row(UUID.randomUUID().toString(), notice);
            }
            if (add(row, recipient)) {
                changed(row);
            }
        }
        if (notice.recipients.isEmpty()) {
            notices.remove(info);
        }
        return notice;
    }

    /**
     * Sends the truth about each indicator of a body, unless the client is about to hear it anyway.
     *
     * @param byCall whether the call asks, which knows that it has not yet sent what it has taken over
     */
    void remind(Recipient recipient, McpttInfo about, boolean byCall) {
        for (Parameter<Boolean> indicator : Indicators.ALL) {
            if (about.get(indicator).isPresent()) {
                McpttInfo truth = state.statement(indicator, about);
                if (!willHear(recipient, indicator, truth, byCall)) {
                    owe(truth, List.of(recipient));
                }
            }
        }
        send(recipient);
    }

    /** Drops what no longer holds. */
    void prune() {
        for (Owed notice : List.copyOf(notices.values())) {
            if (!notice.holds()) {
                List.copyOf(notice.recipients.keySet()).forEach(recipient -> drop(notice, recipient));
            }
        }
    }

    /** The client has left the group. A receipt is still its due. */
    void forget(Recipient recipient) {
        Outbox<Owed> outbox = outboxes.get(recipient);
        if (outbox != null) {
            outbox.owed().stream()
                    .filter(notice -> !Indicators.isReceipt(notice.info))
                    .toList()
                    .forEach(notice -> drop(notice, recipient));
        }
    }

    boolean isIdle() {
        return outboxes.isEmpty() && unwritten.isEmpty();
    }

    /** Those who are owed anything. */
    List<Recipient> recipients() {
        return List.copyOf(outboxes.keySet());
    }

    /** Sends a client the next that it is owed, unless one is under way. */
    void send(Recipient recipient) {
        Outbox<Owed> outbox = outboxes.get(recipient);
        while (outbox != null) {
            Owed notice = outbox.take(next -> !next.embargoed).orElse(null);
            if (notice == null) {
                return;
            }
            if (notice.holds()) {
                EmergencyMessage content = notice.content();
                participating
                        .notify(
                                recipient.client(),
                                new EmergencyMessage(
                                        content.info().with(Parameter.REQUEST_URI, recipient.user()),
                                        content.location()))
                        .thenAccept(outcome ->
                                mailbox.execute(() -> concluded(recipient, notice, content.info(), outcome)));
                return;
            }
            outbox.answered(notice);
            drop(notice, recipient);
        }
    }

    /**
     * Keeps the notices that are about to be stored for the first time from being sent, and returns what lets them go.
     * One that has been stored before is not kept, or an alert that is repeated fast enough would never get out.
     */
    Runnable embargo() {
        List<Owed> fresh = unwritten.stream()
                .map(row -> row.notice)
                .filter(notice -> !notice.written)
                .distinct()
                .toList();
        fresh.forEach(notice -> notice.embargoed = true);
        return () -> {
            fresh.forEach(notice -> notice.embargoed = false);
            fresh.forEach(notice -> List.copyOf(notice.recipients.keySet()).forEach(this::send));
        };
    }

    /** Takes the writes that have gathered. */
    List<EmergencyChange> changes() {
        List<EmergencyChange> changes = unwritten.stream()
                .<EmergencyChange>map(row -> row.recipients.isEmpty()
                        ? new EmergencyChange.RemoveNotice(row.id)
                        : new EmergencyChange.PutNotice(
                                new Notice(row.id, group, row.notice.info, row.notice.since, row.recipients)))
                .toList();
        unwritten.forEach(row -> row.notice.written = true);
        unwritten.clear();
        if (progress != null) {
            progress.cancel();
            progress = null;
        }
        return changes;
    }

    void write() {
        List<EmergencyChange> changes = changes();
        if (!changes.isEmpty()) {
            environment.store().note(changes);
        }
    }

    private void concluded(Recipient recipient, Owed notice, McpttInfo said, Optional<Refusal> outcome) {
        Outbox<Owed> outbox = outbox(recipient);
        if (outcome.filter(Refusal::isTemporary).isPresent()) {
            if (notice.recipients.containsKey(recipient)) {
                environment.open().count(Outcome.RETRIED);
            }
            LOG.debug("{}: {} was not notified yet: {}", group, recipient.user(), outcome.get());
            outbox.failed(notice, retryAfter(outcome.get()), mailbox, () -> send(recipient));
        } else {
            environment.open().count(outcome.isEmpty() ? Outcome.DELIVERED : Outcome.REFUSED);
            outcome.ifPresent(refusal -> Event.of("notification-refused")
                    .user(recipient.user())
                    .group(group)
                    .refusal(refusal)
                    .warn());
            if (outbox.answered(notice)) {
                settle(notice, recipient);
            }
        }
        // What stopped being so on the way may have arrived after the news of that. A client that is not affiliated
        // is told only of endings: it would not hear the end of what has begun.
        McpttInfo stale = state.staleIn(said);
        remind(recipient, isAffiliated.test(recipient) ? stale : Indicators.withoutFalse(stale), false);
        outboxes.computeIfPresent(recipient, (key, left) -> left.isIdle() ? null : left);
    }

    private static Duration retryAfter(Refusal refusal) {
        return refusal.headers()
                .first("Retry-After")
                .map(value -> value.split("\\D", 2)[0])
                .filter(digits -> !digits.isEmpty())
                .map(digits -> Duration.ofSeconds(SipHeaders.deltaSeconds("Retry-After", digits)))
                .orElse(Duration.ZERO);
    }

    private boolean willHear(Recipient recipient, Parameter<Boolean> indicator, McpttInfo truth, boolean byCall) {
        Outbox<Owed> outbox = outboxes.get(recipient);
        return outbox != null
                && outbox.owed().stream()
                        .filter(notice -> outbox.isQueued(notice) || (byCall && !outbox.isUnderWay(notice)))
                        .map(notice -> state.stillHolding(notice.info))
                        .anyMatch(info -> info.get(indicator).isPresent()
                                && (!indicator.equals(Parameter.ALERT_IND)
                                        || Indicators.alertOwner(info).equals(Indicators.alertOwner(truth))));
    }

    private Outbox<Owed> outbox(Recipient recipient) {
        return outboxes.computeIfAbsent(recipient, key -> new Outbox<>());
    }

    /** Returns false for a client that is owed the notice already, and stays in the row that it has. */
    private boolean add(Row row, Recipient recipient) {
        outbox(recipient).add(row.notice);
        if (row.notice.recipients.putIfAbsent(recipient, row) != null) {
            return false;
        }
        row.recipients.add(recipient);
        environment.open().countOwed(1);
        return true;
    }

    private void drop(Owed notice, Recipient recipient) {
        environment.open().count(Outcome.DROPPED);
        settle(notice, recipient);
    }

    private void settle(Owed notice, Recipient recipient) {
        Row row = notice.recipients.remove(recipient);
        if (row == null) {
            return;
        }
        row.recipients.remove(recipient);
        environment.open().countOwed(-1);
        outbox(recipient).remove(notice);
        outboxes.computeIfPresent(recipient, (key, left) -> left.isIdle() ? null : left);
        if (notice.recipients.isEmpty()) {
            notices.remove(notice.info, notice);
        }
        changed(row);
    }

    /** A notice that everybody has had is removed as soon as the present task is over. */
    private void changed(Row row) {
        unwritten.add(row);
        if (row.notice.recipients.isEmpty()) {
            mailbox.execute(this::write);
        } else if (progress == null) {
            progress = mailbox.schedule(PROGRESS_DELAY, this::write);
        }
    }
}
