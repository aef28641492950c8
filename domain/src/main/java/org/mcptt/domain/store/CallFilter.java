package org.mcptt.domain.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/**
 * Which calls are wanted. What is absent does not count.
 *
 * @param user one who has a leg in the call, whether or not it got in
 * @param from the earliest start
 * @param to the first start that is too late
 */
public record CallFilter(
        @Nullable Identity user,
        @Nullable Identity group,
        @Nullable Instant from,
        @Nullable Instant to) {
    public static final CallFilter ALL = new CallFilter(null, null, null, null);

    public boolean matches(CallRecord call) {
        return (group == null || group.equals(call.group()))
                && (from == null || !call.started().isBefore(from))
                && (to == null || call.started().isBefore(to))
                && (user == null
                        || call.legs().stream().anyMatch(leg -> leg.user().equals(user)));
    }
}
