package org.mcptt.controlling.privatecall;

import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.controlling.groupcall.EndReason;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.ReleaseReason;

/**
 * Why a private call ends, in the terms of all who hear of it.
 *
 * @param told for a party that is given a release-reason
 * @param toCaller for a caller that has not been answered
 */
record Ending(
        EndReason reason, PrivateAudit.Why why, @Nullable ReleaseReason told, Refusal toCaller) {
    Ending(EndReason reason, PrivateAudit.Why why, @Nullable ReleaseReason told) {
        this(
                reason,
                why,
                told,
                Refusal.of(
                        reason == EndReason.CANCELLED ? 487 : 480,
                        "the call ended before it was set up: " + reason.keyword()));
    }

    static Ending unanswered(Refusal toCaller) {
        return new Ending(EndReason.NOT_ANSWERED, PrivateAudit.Why.NOT_ANSWERED, null, toCaller);
    }

    static Ending noResources(Refusal toCaller) {
        return new Ending(EndReason.NO_RESOURCES, PrivateAudit.Why.NOT_ANSWERED, null, toCaller);
    }

    /** A party has gone. Of the reasons that it may give, only those that it can know of count. */
    static Ending byParty(Identity user, boolean established, boolean listenedTo, @Nullable ReleaseReason given) {
        if (listenedTo && (given == ReleaseReason.CALL_FOR_LISTENED_TO || given == ReleaseReason.CALL_BY_LISTENED_TO)) {
            return new Ending(EndReason.OTHER_CALL, new PrivateAudit.Why(AuditEntry.Cause.OTHER_CALL, ""), given);
        }
        return new Ending(
                established ? EndReason.PARTICIPANTS_LEFT : EndReason.CANCELLED,
                PrivateAudit.Why.of(AuditEntry.Cause.BYE, user),
                given == ReleaseReason.MIKEY_FAILED ? given : null);
    }
}
