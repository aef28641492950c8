package org.mcptt.controlling.emergency;

import java.util.List;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;

/**
 * What is granted of a request.
 *
 * @param declares the priority that the sender puts the group in; normal for none
 * @param ends whether the group's emergency or imminent peril is cancelled
 * @param shortfall the real indicators, where they are not all that was asked for (6.3.3.1.18); otherwise empty
 */
public record Decision(
        EmergencyRequest request, CallPriority declares, boolean ends, AlertStep alert, McpttInfo shortfall) {
    /** What happens to an alert. */
    public enum AlertStep {
        NONE,
        RAISE,
        CANCEL
    }

    /** Whether a member who is not affiliated becomes so (9.2.2.3.6). */
    public boolean affiliates() {
        return alert == AlertStep.RAISE
                || (request.kind() == AuditEntry.Cause.INVITE && request.asked() != CallPriority.NORMAL);
    }

    /** The warnings of the 200, which promise the INFO. */
    public List<Warning> warnings() {
        return Indicators.warnings(shortfall);
    }
}
