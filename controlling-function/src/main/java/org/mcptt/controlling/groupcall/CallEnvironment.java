package org.mcptt.controlling.groupcall;

import java.time.Duration;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.media.MediaPlane;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;

/**
 * What the calls of all groups share.
 *
 * @param answerTimeout how long an invited member may take to answer
 */
public record CallEnvironment(
        ServiceIdentities identities,
        Directory directory,
        MediaPlane media,
        RunningCalls running,
        Duration answerTimeout) {

    /** The checks that open the procedure for a call of any kind (10.1.1.4.2, 11.1.1.4.2). */
    public void requireUsable(Invitation invitation) {
        RefusedException.require(media.accepts(invitation.offer()), Refusal.noCodec());
        RefusedException.require(
                invitation.featureTags(), Refusal.of(403, "Accept-Contact lacks an MCPTT feature tag"));
        RefusedException.require(invitation.focus() == null, WarningCode.ISFOCUS_ALREADY_ASSIGNED);
    }
}
