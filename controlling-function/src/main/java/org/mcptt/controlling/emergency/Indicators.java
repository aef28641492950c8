package org.mcptt.controlling.emergency;

import java.util.List;
import java.util.Optional;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/** How the priority of a call is written in mcptt-info (TS 24.379 F.1.3). */
public final class Indicators {
    static final List<Parameter<Boolean>> ALL =
            List.of(Parameter.EMERGENCY_IND, Parameter.IMMINENT_PERIL_IND, Parameter.ALERT_IND);

    private Indicators() {}

    /** Empty for a normal call. */
    public static McpttInfo of(CallPriority priority) {
        return stating(priority, true);
    }

    /** What takes a client from one priority to another. */
    public static McpttInfo between(CallPriority from, CallPriority to) {
        return stating(from, false).with(of(to));
    }

    /** Whether a body has any indicator. Unlike {@link McpttInfo#hasIndicators}, it refuses the first one if that is both true and false. */
    public static boolean areIn(McpttInfo info) {
        return ALL.stream().anyMatch(indicator -> info.get(indicator).isPresent());
    }

    /** In a call, an emergency comes with alert-ind whether there is an alert or not (6.3.3.1.6, 6.3.3.1.7). */
    public static McpttInfo completed(McpttInfo info) {
        return info.is(Parameter.EMERGENCY_IND) ? info.with(Parameter.ALERT_IND, info.is(Parameter.ALERT_IND)) : info;
    }

    /** The warnings of a 200, which promise an INFO if it grants less than was asked for (6.3.3.1.18). */
    public static List<Warning> warnings(McpttInfo shortfall) {
        return shortfall.equals(McpttInfo.EMPTY) ? List.of() : List.of(WarningCode.INFO_PENDING.warning());
    }

    /** Whose alert a body is about. */
    static Optional<Identity> alertOwner(McpttInfo info) {
        return info.get(Parameter.ORIGINATED_BY).or(() -> info.get(Parameter.CALLING_USER_ID));
    }

    /** Only the receipt of 6.3.3.1.20 names a client. */
    static boolean isReceipt(McpttInfo info) {
        return info.get(Parameter.CLIENT_ID).isPresent();
    }

    public static boolean isFalse(McpttInfo info, Parameter<Boolean> indicator) {
        return !info.get(indicator).orElse(true);
    }

    static McpttInfo withoutFalse(McpttInfo info) {
        McpttInfo left = info;
        for (Parameter<Boolean> indicator : ALL) {
            if (isFalse(info, indicator)) {
                left = left.without(indicator);
            }
        }
        return left;
    }

    private static McpttInfo stating(CallPriority priority, boolean value) {
        return switch (priority) {
            case EMERGENCY -> McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, value);
            case IMMINENT_PERIL -> McpttInfo.EMPTY.with(Parameter.IMMINENT_PERIL_IND, value);
            case NORMAL -> McpttInfo.EMPTY;
        };
    }
}
