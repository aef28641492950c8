package org.mcptt.media.floor;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.media.CallMedia;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorIndicator;

/** What kind of call it is at the moment, and what that means for each user. */
final class CallKind {
    private final boolean broadcast;
    private final boolean ambient;
    private final Sharing sharing;
    private @Nullable Identity initiator;
    private CallPriority priority = CallPriority.NORMAL;
    private Set<Identity> usersInEmergency = Set.of();

    CallKind(CallMedia.Options call) {
        broadcast = call.broadcast();
        ambient = call.mode() == CallMedia.Mode.AMBIENT_LISTENING;
        sharing = Sharing.of(call);
    }

    void startedBy(Identity user) {
        initiator = user;
    }

    void setPriority(CallPriority changed, Set<Identity> users) {
        priority = changed;
        usersInEmergency = changed == CallPriority.EMERGENCY ? Set.copyOf(users) : Set.of();
    }

    boolean isEmergency() {
        return priority == CallPriority.EMERGENCY;
    }

    boolean isAmbientListening() {
        return ambient;
    }

    Sharing sharing() {
        return sharing;
    }

    boolean inEmergency(Identity user) {
        return usersInEmergency.contains(user);
    }

    /** A broadcast has no floor for its listeners, unless they are in emergency. Nor has ambient listening. */
    boolean onlyListens(Identity user) {
        return (broadcast || ambient) && !user.equals(initiator) && !inEmergency(user);
    }

    /** The bits of the Floor Indicator that every message has (TS 24.380 8.2.3.15). */
    int indicator() {
        int urgency = switch (priority) {
            case EMERGENCY -> FloorIndicator.EMERGENCY;
            case IMMINENT_PERIL -> FloorIndicator.IMMINENT_PERIL;
            case NORMAL -> broadcast ? 0 : FloorIndicator.NORMAL;
        };
        return urgency
                | (broadcast ? FloorIndicator.BROADCAST : 0)
                | (sharing == Sharing.MULTI_TALKER ? FloorIndicator.MULTI_TALKER : 0);
    }
}
