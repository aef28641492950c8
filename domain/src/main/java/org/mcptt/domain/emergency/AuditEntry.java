package org.mcptt.domain.emergency;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Identity;

/**
 * Who started or ended what, and when.
 *
 * @param id a UUID
 * @param group absent for what concerns no group
 * @param user whose emergency, imminent peril or alert it is; or who is listened to, or located
 * @param actor the MCPTT ID of the user who asked, or the name of the operator; empty for a timer
 * @param peer the other user of a private call; in ambient listening, the listener
 */
public record AuditEntry(
        String id,
        Instant time,
        Action action,
        @Nullable Identity group,
        Identity user,
        Cause cause,
        String actor,
        @Nullable Identity peer) {

    /** One that concerns a group. */
    public AuditEntry(
            String id, Instant time, Action action, Identity group, Identity user, Cause cause, String actor) {
        this(id, time, action, group, user, cause, actor, null);
    }

    public Event event() {
        return Event.of(action.keyword())
                .user(user)
                .group(group)
                .with("peer", peer)
                .with("cause", cause)
                .with("actor", actor);
    }

    /** What happened. */
    public enum Action implements Keyword {
        EMERGENCY_STARTED,
        /** A further user has declared an emergency, in a group that is in one. */
        EMERGENCY_JOINED,
        EMERGENCY_ENDED,
        IMMINENT_PERIL_STARTED,
        IMMINENT_PERIL_JOINED,
        IMMINENT_PERIL_ENDED,
        ALERT_RAISED,
        ALERT_REPEATED,
        ALERT_CANCELLED,
        PRIVATE_EMERGENCY_STARTED,
        PRIVATE_EMERGENCY_ENDED,
        AMBIENT_LISTENING_REFUSED,
        AMBIENT_LISTENING_REQUESTED,
        AMBIENT_LISTENING_STARTED,
        AMBIENT_LISTENING_ENDED,
        LOCATION_REQUESTED,
        /** A remotely initiated call of which the remote user is not to be told. */
        SILENT_CALL_REQUESTED
    }

    /** What brought it about. */
    public enum Cause implements Keyword {
        INVITE,
        RE_INVITE,
        MESSAGE,
        TNG2,
        OPERATOR,
        /** An emergency has taken the place of an imminent peril. */
        REPLACED,
        /** A user has left a private call. */
        BYE,
        /** A private call has reached a time limit. */
        TIME_LIMIT,
        /** Another call of the user who is listened to. */
        OTHER_CALL,
        /** A private call has come to nothing: it was declined, or nobody could be reached. */
        NOT_ANSWERED
    }
}
