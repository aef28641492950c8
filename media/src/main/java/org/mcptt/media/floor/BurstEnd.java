package org.mcptt.media.floor;

import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.floor.RejectCause;

/** Why a talker no longer has the floor. */
public enum BurstEnd implements Keyword {
    /** By Floor Release. */
    RELEASED,
    /** Its voice stopped for as long as T1 or T11. */
    SILENCE,
    /** Floor Revoke 2, after T2 or T12. */
    TOO_LONG,
    /** Floor Revoke 4. */
    PRE_EMPTED,
    /** Floor Revoke 3: it has lost its right to talk. */
    NO_PERMISSION,
    /** Its new SDP sends no speech. */
    ON_HOLD,
    /** It has left the call. */
    LEFT,
    CALL_ENDED;

    /** For a cause that this server gives in Floor Revoke. */
    public static BurstEnd of(RejectCause revocation) {
        if (revocation.equals(RejectCause.REVOKE_BURST_TOO_LONG)) {
            return TOO_LONG;
        }
        return revocation.equals(RejectCause.REVOKE_PRE_EMPTED) ? PRE_EMPTED : NO_PERMISSION;
    }
}
