package org.mcptt.media.floor;

import org.mcptt.protocol.floor.QueueInfo;
import org.mcptt.protocol.floor.RejectCause;

/** Hears what floor control decides about one participant: once, however often the message is then repeated. */
public interface Decisions {
    Decisions UNHEARD = new Decisions() {};

    /** A turn begins. */
    default void granted(int priority) {}

    /** The turn ends. One that was revoked ends for the reason of that, whatever the talker did next. */
    default void ended(BurstEnd why) {}

    default void queued(QueueInfo place) {}

    /** It has taken its request out of the queue. */
    default void withdrew() {}

    default void denied(RejectCause cause) {}

    default void revoked(RejectCause cause) {}
}
