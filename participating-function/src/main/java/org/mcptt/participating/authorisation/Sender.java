package org.mcptt.participating.authorisation;

import java.util.List;
import java.util.Optional;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/**
 * The logged-on user that a request comes from.
 *
 * @param bindings that user's clients at the request's public identity or source address; never empty
 * @param named the mcptt-client-id of the request
 */
public record Sender(Identity user, List<Authorisation> bindings, Optional<ClientId> named) {
    /** The client that the request names, or else the only one that it can be from. */
    public ClientId client() {
        if (named.isEmpty() && bindings.size() > 1) {
            throw new MalformedException(
                    "the request has no mcptt-client-id, and " + bindings.size() + " clients could have sent it");
        }
        return named.orElse(bindings.get(0).client());
    }

    /** Absent if the request names a client that did not log on from where the request came. */
    public Optional<Authorisation> binding() {
        ClientId client = client();
        return bindings.stream()
                .filter(binding -> binding.client().equals(client))
                .findFirst();
    }

    public Identity publicIdentity() {
        return bindings.get(0).publicIdentity();
    }

    public boolean hasPublicIdentity(Identity identity) {
        return bindings.stream().anyMatch(binding -> binding.publicIdentity().equals(identity));
    }

    /** The user in mcptt-request-uri. With none, or with the sender's own public identity, that is the sender. */
    public Identity target(McpttInfo info) {
        return info.get(Parameter.REQUEST_URI)
                .filter(id -> !hasPublicIdentity(id))
                .orElse(user);
    }
}
