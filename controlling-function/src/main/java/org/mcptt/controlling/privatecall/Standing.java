package org.mcptt.controlling.privatecall;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.Indicators;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/**
 * Who in a private call has declared an emergency, and whose alert is open.
 *
 * @param alerts each alert, as it is told to the other party
 */
record Standing(Set<Identity> inEmergency, Map<Identity, EmergencyMessage> alerts) {
    static final Standing NORMAL = new Standing(Set.of(), Map.of());

    /** One message, and what a party knows once it has taken that. */
    record Step(EmergencyMessage message, Standing reached) {}

    boolean isEmergency() {
        return !inEmergency.isEmpty();
    }

    CallPriority priority() {
        return isEmergency() ? CallPriority.EMERGENCY : CallPriority.NORMAL;
    }

    Standing declaredBy(Identity user) {
        return new Standing(
                Stream.concat(inEmergency.stream(), Stream.of(user)).collect(Collectors.toUnmodifiableSet()), alerts);
    }

    Standing cancelled() {
        return new Standing(Set.of(), alerts);
    }

    Standing withAlert(Identity owner, @Nullable EmergencyMessage alert) {
        Map<Identity, EmergencyMessage> changed = new HashMap<>(alerts);
        changed.compute(owner, (same, before) -> alert);
        return new Standing(inEmergency, changed);
    }

    /** What to tell a party that knows this, to bring it nearer to the truth. A message tells of one alert at most. */
    Step towards(Standing truth) {
        McpttInfo info = McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, truth.isEmergency());
        Standing reached = new Standing(truth.inEmergency, alerts);
        for (Map.Entry<Identity, EmergencyMessage> alert : truth.alerts.entrySet()) {
            EmergencyMessage raised = alert.getValue();
            if (!raised.equals(alerts.get(alert.getKey()))) {
                return new Step(
                        new EmergencyMessage(info.with(raised.info()), raised.location()),
                        reached.withAlert(alert.getKey(), raised));
            }
        }
        for (Identity owner : alerts.keySet()) {
            if (!truth.alerts.containsKey(owner)) {
                return new Step(
                        new EmergencyMessage(
                                info.with(Parameter.ALERT_IND, false).with(Parameter.ORIGINATED_BY, owner), null),
                        reached.withAlert(owner, null));
            }
        }
        return new Step(new EmergencyMessage(Indicators.completed(info), null), reached);
    }
}
