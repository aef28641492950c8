package org.mcptt.domain.store;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Service authorisations and settings. */
public interface AuthorisationStore {
    List<Authorisation> load();

    /** Adds or replaces. */
    CompletionStage<Void> save(Authorisation authorisation);

    CompletionStage<Void> delete(Identity user, ClientId client);
}
