package org.mcptt.controlling.emergency;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.protocol.Identity;

/** The emergencies and alerts of all groups, and their meters, for any thread. */
public final class OpenEmergencies {
    /** What became of one attempt to tell one client by MESSAGE. */
    enum Outcome implements Keyword {
        DELIVERED,
        RETRIED,
        REFUSED,
        /** It stopped holding, or its client left the group, before it was delivered. */
        DROPPED
    }

    private record Key(Identity group, Identity user) {}

    private final Map<Identity, GroupEmergency> states = new ConcurrentHashMap<>();
    private final Map<Key, Alert> alerts = new ConcurrentHashMap<>();
    private final AtomicInteger owed = new AtomicInteger();
    private final Map<AuditEntry.Action, Counter> events;
    private final Map<Outcome, Counter> notifications;
    private final Counter refusals;

    public OpenEmergencies(MeterRegistry metrics) {
        for (CallPriority priority : List.of(CallPriority.EMERGENCY, CallPriority.IMMINENT_PERIL)) {
            Gauge.builder(
                            "mcptt.emergencies",
                            () -> states.values().stream()
                                    .filter(state -> state.priority() == priority)
                                    .count())
                    .description("Groups in emergency or in imminent peril")
                    .tag("state", priority.keyword())
                    .register(metrics);
        }
        Gauge.builder("mcptt.alerts", alerts::size)
                .description("Open emergency alerts")
                .register(metrics);
        Gauge.builder("mcptt.emergency.notifications.pending", owed::get)
                .description("Notifications that a client has yet to confirm")
                .register(metrics);
        events = counters(
                AuditEntry.Action.class, "mcptt.emergency.events", "action", "Entries in the audit trail", metrics);
        notifications = counters(
                Outcome.class, "mcptt.emergency.notifications", "outcome", "Attempts to notify a client", metrics);
        refusals = Counter.builder("mcptt.emergency.refusals")
                .description("Requests refused for their indicators or their Resource-Priority")
                .register(metrics);
    }

    private static <E extends Enum<E> & Keyword> Map<E, Counter> counters(
            Class<E> type, String name, String tag, String description, MeterRegistry metrics) {
        Map<E, Counter> counters = new EnumMap<>(type);
        for (E value : EnumSet.allOf(type)) {
            counters.put(
                    value,
                    Counter.builder(name)
                            .description(description)
                            .tag(tag, value.keyword())
                            .register(metrics));
        }
        return counters;
    }

    public void restore(EmergencyStore.Contents stored) {
        stored.states().forEach(state -> show(new EmergencyChange.PutState(state)));
        stored.alerts().forEach(alert -> show(new EmergencyChange.PutAlert(alert)));
    }

    public List<GroupEmergency> states() {
        return List.copyOf(states.values());
    }

    public List<Alert> alerts() {
        return List.copyOf(alerts.values());
    }

    void show(EmergencyChange change) {
        if (change instanceof EmergencyChange.PutState put) {
            states.put(put.state().group(), put.state());
        } else if (change instanceof EmergencyChange.RemoveState remove) {
            states.remove(remove.group());
        } else if (change instanceof EmergencyChange.PutAlert put) {
            alerts.put(new Key(put.alert().group(), put.alert().user()), put.alert());
        } else if (change instanceof EmergencyChange.RemoveAlert remove) {
            alerts.remove(new Key(remove.group(), remove.user()));
        } else if (change instanceof EmergencyChange.Audit audit) {
            Objects.requireNonNull(events.get(audit.entry().action())).increment();
            audit.entry().event().warn();
        }
    }

    void count(Outcome outcome) {
        Objects.requireNonNull(notifications.get(outcome)).increment();
    }

    public void countRefusal() {
        refusals.increment();
    }

    void countOwed(int change) {
        owed.addAndGet(change);
    }
}
