package org.mcptt.controlling.groupcall;

import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * What another node of a cluster needs to set up a group's emergency or imminent peril call again.
 *
 * @param declarer whom the invitations come from
 * @param offer the one that began the call, which has settled its codec
 */
public record PriorityCall(Recipient declarer, Identity publicIdentity, SessionDescription offer) {
    /** A request like the one that would start the call now. */
    Admission admission(Group group, ServiceIdentities identities) {
        // An operator may have removed the declarer, and the others still need the call.
        Member member = group.member(declarer.user()).orElseGet(() -> Member.of(declarer.user()));
        Invitation invitation = new Invitation(
                identities.controlling(), publicIdentity, McpttInfo.EMPTY, offer, null, true, null, SipHeaders.EMPTY);
        return new Admission(invitation, group, member, declarer.client());
    }
}
