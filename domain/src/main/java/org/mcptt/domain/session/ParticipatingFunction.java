package org.mcptt.domain.session;

import java.util.Set;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** The server of users, as a controlling function sees it. Any thread may call, and no method blocks. */
public interface ParticipatingFunction {
    /** Invites the user in mcptt-request-uri to a call, on the client in mcptt-client-id. */
    Leg invite(Invitation invitation, Leg inviter);

    /**
     * The owner of a group reports the clients with which a user is now affiliated (9.2.2.3.5). A change that was asked
     * for is reported before it is confirmed.
     */
    void affiliationChanged(Identity group, Identity user, Set<ClientId> clients);

    /** The users that this process knows to be logged on with a public identity. */
    Set<Identity> usersAt(Identity publicIdentity);
}
