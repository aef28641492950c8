package org.mcptt.domain.store;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Affiliations, as the owners of the groups know them. */
public interface AffiliationStore {
    List<Affiliation> load();

    /** Replaces the clients with which a user is affiliated to a group; none removes the user. */
    CompletionStage<Void> save(Identity group, Identity user, Set<ClientId> clients);
}
