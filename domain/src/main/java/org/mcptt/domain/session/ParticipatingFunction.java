package org.mcptt.domain.session;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;

/** The server of users, as a controlling function sees it. Any thread may call, and no method blocks. */
public interface ParticipatingFunction {
    /** Invites the user in mcptt-request-uri to a call, on the client in mcptt-client-id; to a private call, on all of them. */
    Leg invite(Invitation invitation, Leg inviter);

    /**
     * The owner of a group reports the clients with which a user is now affiliated (9.2.2.3.5). A change that was asked
     * for is reported before it is confirmed.
     */
    void affiliationChanged(Identity group, Identity user, Set<ClientId> clients);

    /**
     * Sends a MESSAGE to one client of the user in mcptt-request-uri (6.3.2.2.8, 12.1.2.2). The stage completes with its
     * outcome: 404 if the client is not logged on.
     */
    CompletionStage<Optional<Refusal>> notify(ClientId client, EmergencyMessage message);

    /** Sends a request or a response of another user's to every client of the user in mcptt-request-uri. */
    CompletionStage<Optional<Refusal>> deliver(McpttInfo info);

    /** The users that this process knows to be logged on with a public identity. */
    Set<Identity> usersAt(Identity publicIdentity);
}
