package org.mcptt.media;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.sdp.SessionDescription;

/** The floor and the voice of one call. It and its members are called from one mailbox. */
public interface CallMedia {
    /**
     * What a call's floor control needs to know of its group.
     *
     * @param callId for the log
     * @param broadcast only the initiator may talk
     * @param hangTime T4, where it differs from the server's
     * @param dualFloor a pre-emptive request talks over the talker, who keeps the floor
     * @param maxTalkers above 1, members with multi-talker-allowed may talk at once, up to this many
     */
    record Options(
            String callId,
            boolean broadcast,
            boolean queueing,
            boolean audioCutIn,
            Optional<Duration> hangTime,
            boolean dualFloor,
            int maxTalkers,
            Mode mode) {
        /** For a group call. */
        public Options(
                String callId,
                boolean broadcast,
                boolean queueing,
                boolean audioCutIn,
                Optional<Duration> hangTime,
                boolean dualFloor,
                int maxTalkers) {
            this(callId, broadcast, queueing, audioCutIn, hangTime, dualFloor, maxTalkers, Mode.GROUP);
        }

        /** For a call with one talker at a time. */
        public Options(
                String callId, boolean broadcast, boolean queueing, boolean audioCutIn, Optional<Duration> hangTime) {
            this(callId, broadcast, queueing, audioCutIn, hangTime, false, 1);
        }
    }

    /** Whose voice is passed on. */
    enum Mode {
        /** That of whoever has the floor. */
        GROUP,
        /** The same, and that of a member with no floor control line, who talks at will. */
        PRIVATE,
        /** As in a private call, but no floor control line is offered. */
        FULL_DUPLEX,
        /** That of the member who is not receive-only, who gets the floor unasked and never loses it to a timer. */
        AMBIENT_LISTENING
    }

    /** Called on the call's event loop. */
    interface Listener {
        /** T4 has expired. It starts again unless the call is closed. */
        void inactive();
    }

    /** How a client that sends an offer comes into the call, which decides what mc_implicit_request means (6.4). */
    enum Entry {
        /** It starts the call: the implicit request is a floor request. */
        INITIATING,
        /** It joins a running call: a floor request, which pre-empts only for a user in emergency. */
        JOINING,
        /** It rejoins by the session identity: no floor request. */
        REJOINING
    }

    /** Names the call's group in its events. Call it before anyone joins. */
    default void belongsTo(Identity group) {}

    /** Tells operators who is behind a member that the other members know by another ID. Call it before that one joins. */
    default void identify(Identity member, Identity user) {}

    /** Whether an offer has this call's codec, at an address that can be used. */
    boolean accepts(SessionDescription offer);

    /**
     * Takes a client into the call, at once, and makes the answer to its offer. Refuses like {@link MediaPlane#open}.
     * For an initiator, call this when it is about to be answered: its implicit request is served now.
     */
    MemberMedia answer(Member member, Entry entry, SessionDescription offer);

    /** Makes the offer for a client to be invited, which is not in the call before {@link MemberMedia#answered}. */
    MemberMedia offer(Member member);

    /**
     * Sets what the Floor Indicator shows and, in an emergency, whose requests pre-empt everyone else's. It may be
     * called at any time: before anyone has joined, and again with the same values.
     */
    void setPriority(CallPriority priority, Set<Identity> usersInEmergency);

    /** Everyone who has the floor, in the order in which they got it. Any thread may ask. */
    List<Identity> talkers();

    /** The first of the {@link #talkers}. */
    default Optional<Identity> talker() {
        return talkers().stream().findFirst();
    }

    /** Ends floor control and frees every port and timer, those of the members too. */
    void close();
}
