package org.mcptt.media;

import org.mcptt.domain.directory.Member;
import org.mcptt.protocol.sdp.SessionDescription;

/** One client's streams in a call. */
public interface MemberMedia {
    /** Our latest offer or answer to this client. */
    SessionDescription description();

    /** Takes an invited client into the call; false, with nothing changed, if its answer cannot be used. */
    boolean answered(SessionDescription answer);

    /**
     * Answers a new offer within the session. Refuses with 488, and changes nothing, if it cannot be used.
     * mc_implicit_request means nothing here.
     */
    SessionDescription reoffer(SessionDescription offer);

    /**
     * Like {@link #reoffer}, for a re-INVITE that asks for an emergency or imminent peril call: mc_implicit_request is
     * a floor request (TS 24.379 6.4). Call it after {@link CallMedia#setPriority}.
     */
    SessionDescription upgrade(SessionDescription offer);

    /**
     * Applies a change to the member's entry in the group, at once and with no new SDP. One that is now receive-only
     * loses the floor or its place in the queue. Its priority never exceeds the mc_priority in its own SDP.
     */
    default void changeRights(Member changed) {}

    /** Takes the client out of the call and frees what was its own. It may be called more than once. */
    void leave();
}
