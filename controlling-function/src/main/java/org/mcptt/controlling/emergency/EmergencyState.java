package org.mcptt.controlling.emergency;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.AuditEntry.Action;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationReport;

/**
 * The in-progress state and the open alerts of one group. Each change returns the indicators that announce it, and
 * leaves what the store has to write.
 */
final class EmergencyState {

    /** Who makes a change, as the audit trail has it. */
    record Author(AuditEntry.Cause cause, String name) {}

    private final Identity group;
    private final InstantSource clock;
    private final Map<Identity, Alert> alerts = new LinkedHashMap<>();
    private final List<EmergencyChange> unwritten = new ArrayList<>();
    private @Nullable GroupEmergency current;

    EmergencyState(Identity group, InstantSource clock) {
        this.group = group;
        this.clock = clock;
    }

    CallPriority priority() {
        return current == null ? CallPriority.NORMAL : current.priority();
    }

    Optional<GroupEmergency> current() {
        return Optional.ofNullable(current);
    }

    /** Those who have declared the group's present emergency or imminent peril. */
    List<Identity> users() {
        return current == null ? List.of() : current.users();
    }

    Optional<Alert> alertOf(Identity user) {
        return Optional.ofNullable(alerts.get(user));
    }

    Collection<Alert> alerts() {
        return alerts.values();
    }

    void restore(GroupEmergency stored) {
        current = stored;
    }

    void restore(Alert stored) {
        alerts.put(stored.user(), stored);
    }

    /** Takes the writes that have gathered. */
    List<EmergencyChange> changes() {
        List<EmergencyChange> changes = List.copyOf(unwritten);
        unwritten.clear();
        return changes;
    }

    /** The priority is no lower than the group's. A user who has declared it before changes nothing. */
    McpttInfo declare(CallPriority priority, Identity user, Optional<Duration> tng2, Author author) {
        boolean emergency = priority == CallPriority.EMERGENCY;
        GroupEmergency before = current;
        if (before != null && before.priority() == priority) {
            if (before.users().contains(user)) {
                return McpttInfo.EMPTY;
            }
            List<Identity> users =
                    Stream.concat(before.users().stream(), Stream.of(user)).toList();
            put(new GroupEmergency(group, priority, users, before.since(), before.deadline()));
            audit(emergency ? Action.EMERGENCY_JOINED : Action.IMMINENT_PERIL_JOINED, user, author);
            return Indicators.of(priority);
        }
        McpttInfo replaced = end(new Author(AuditEntry.Cause.REPLACED, author.name()));
        Instant now = clock.instant();
        Instant deadline = tng2.filter(limit -> emergency).map(now::plus).orElse(null);
        put(new GroupEmergency(group, priority, List.of(user), now, deadline));
        audit(emergency ? Action.EMERGENCY_STARTED : Action.IMMINENT_PERIL_STARTED, user, author);
        return replaced.with(Indicators.of(priority));
    }

    McpttInfo end(Author author) {
        GroupEmergency ended = current;
        if (ended == null) {
            return McpttInfo.EMPTY;
        }
        current = null;
        unwritten.add(new EmergencyChange.RemoveState(group));
        audit(
                ended.priority() == CallPriority.EMERGENCY ? Action.EMERGENCY_ENDED : Action.IMMINENT_PERIL_ENDED,
                ended.initiator(),
                author);
        return Indicators.between(ended.priority(), CallPriority.NORMAL);
    }

    /** An alert that is raised again keeps its time, and its location unless the new one says more. */
    McpttInfo raise(Recipient sender, String organisation, @Nullable LocationReport location, Author author) {
        Alert before = alerts.get(sender.user());
        Alert alert = new Alert(
                group,
                sender.user(),
                sender.client(),
                organisation,
                before == null ? clock.instant() : before.since(),
                before == null ? location : lastKnown(before.location(), location));
        alerts.put(sender.user(), alert);
        unwritten.add(new EmergencyChange.PutAlert(alert));
        audit(before == null ? Action.ALERT_RAISED : Action.ALERT_REPEATED, sender.user(), author);
        return McpttInfo.EMPTY.with(Parameter.ALERT_IND, true);
    }

    /** A radio that has lost its fix still reports. Its last position stands until it is seen in another cell. */
    private static @Nullable LocationReport lastKnown(@Nullable LocationReport old, @Nullable LocationReport latest) {
        if (old == null || latest == null) {
            return latest == null ? old : latest;
        }
        boolean moved = latest.servingCell() != null && !latest.servingCell().equals(old.servingCell());
        boolean located = old.position() != null || old.servingCell() != null;
        return latest.position() != null || moved || !located ? latest : old;
    }

    McpttInfo cancelAlert(Identity owner, Author author) {
        if (alerts.remove(owner) == null) {
            return McpttInfo.EMPTY;
        }
        unwritten.add(new EmergencyChange.RemoveAlert(group, owner));
        audit(Action.ALERT_CANCELLED, owner, author);
        return McpttInfo.EMPTY.with(Parameter.ALERT_IND, false);
    }

    /** The value that an indicator of this body should have now. */
    boolean truth(Parameter<Boolean> indicator, McpttInfo body) {
        if (indicator.equals(Parameter.ALERT_IND)) {
            return Indicators.alertOwner(body).filter(alerts::containsKey).isPresent();
        }
        return Indicators.of(priority()).is(indicator);
    }

    /** A notice that gives that value, and whose emergency or alert it is. */
    McpttInfo statement(Parameter<Boolean> indicator, McpttInfo body) {
        boolean value = truth(indicator, body);
        McpttInfo statement = McpttInfo.EMPTY.with(indicator, value);
        if (indicator.equals(Parameter.ALERT_IND)) {
            return statement.withAll(
                    value ? Parameter.CALLING_USER_ID : Parameter.ORIGINATED_BY,
                    Indicators.alertOwner(body).stream().toList());
        }
        return value ? statement.with(Parameter.CALLING_USER_ID, users().get(0)) : statement;
    }

    /** 6.3.3.1.20: each indicator that was asked about, as it is now. */
    McpttInfo receipt(EmergencyRequest request) {
        McpttInfo receipt = McpttInfo.EMPTY
                .with(Parameter.CALLING_USER_ID, request.sender().user())
                .with(Parameter.CLIENT_ID, request.sender().client());
        if (request.info().is(Parameter.ALERT_IND)) {
            return receipt.with(Parameter.ALERT_IND, true).with(Parameter.ALERT_IND_RCVD, true);
        }
        if (request.cancels(Parameter.ALERT_IND)) {
            receipt = receipt.with(Parameter.ALERT_IND_RCVD, true)
                    .withAll(
                            Parameter.ORIGINATED_BY,
                            request.info().get(Parameter.ORIGINATED_BY).stream().toList());
        }
        if (request.cancels(Parameter.EMERGENCY_IND)) {
            receipt = receipt.with(Parameter.EMERGENCY_IND_RCVD, true);
        }
        for (Parameter<Boolean> indicator : Indicators.ALL) {
            if (request.cancels(indicator)) {
                receipt = receipt.with(indicator, truth(indicator, receipt));
            }
        }
        return receipt;
    }

    /** A body less the indicators that are still right. */
    McpttInfo staleIn(McpttInfo said) {
        McpttInfo stale = said;
        for (Parameter<Boolean> indicator : Indicators.ALL) {
            if (said.is(indicator) == truth(indicator, said)) {
                stale = stale.without(indicator);
            }
        }
        // Word of an emergency also ends the client's imminent peril.
        return stale.is(Parameter.EMERGENCY_IND) && priority() == CallPriority.IMMINENT_PERIL
                ? stale.with(Parameter.IMMINENT_PERIL_IND, false)
                : stale;
    }

    /** A notice less what is no longer so. An emergency that names a user holds only while it is that user's. */
    McpttInfo stillHolding(McpttInfo notice) {
        boolean declared = Indicators.isReceipt(notice)
                || notice.get(Parameter.CALLING_USER_ID)
                        .filter(users()::contains)
                        .isPresent();
        McpttInfo left = notice;
        for (Parameter<Boolean> indicator : Indicators.ALL) {
            boolean said = notice.is(indicator);
            boolean alert = indicator.equals(Parameter.ALERT_IND);
            if (said != truth(indicator, notice) || (said && !alert && !declared)) {
                left = left.without(indicator);
            }
        }
        if (left.get(Parameter.ALERT_IND).isEmpty()) {
            left = left.without(Parameter.ALERT_IND_RCVD).without(Parameter.ORIGINATED_BY);
        }
        return left.get(Parameter.EMERGENCY_IND).isEmpty() ? left.without(Parameter.EMERGENCY_IND_RCVD) : left;
    }

    /** Adds the group, and to news of an alert its organisation and location (6.3.3.1.12). */
    EmergencyMessage message(McpttInfo notice) {
        McpttInfo info = notice.with(Parameter.CALLING_GROUP_ID, group);
        return Indicators.alertOwner(notice)
                .filter(owner -> notice.is(Parameter.ALERT_IND) && !Indicators.isReceipt(notice))
                .flatMap(this::alertOf)
                .map(alert -> new EmergencyMessage(
                        alert.organisation().isEmpty() ? info : info.with(Parameter.MC_ORG, alert.organisation()),
                        alert.location()))
                .orElseGet(() -> new EmergencyMessage(info, null));
    }

    private void put(GroupEmergency state) {
        current = state;
        unwritten.add(new EmergencyChange.PutState(state));
    }

    private void audit(Action action, Identity user, Author author) {

        unwritten.add(new EmergencyChange.Audit(new AuditEntry(
                UUID.randomUUID().toString(), clock.instant(), action, group, user, author.cause(), author.name())));
    }
}
