package org.mcptt.participating.call;

import java.util.Set;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.ClientId;

/** Takes an invitation to some of a user's clients, over a pre-established session or on demand. It is called in the user's mailbox. */
public interface Invitees {
    /**
     * Returns the invitee's leg, which is for that mailbox too.
     *
     * @param together the clients that the next hop and the invitation's target lead to
     */
    Leg invite(Set<ClientId> together, String nextHop, Invitation invitation, Leg inviter);
}
