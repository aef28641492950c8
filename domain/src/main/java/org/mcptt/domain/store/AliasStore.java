package org.mcptt.domain.store;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/** Who holds which functional alias. Its writes keep their order with all other stores'. */
public interface AliasStore {
    /** A user holds an alias, on one client. */
    record Activation(Identity alias, Identity user, ClientId client) {}

    /** Those of one alias come in the order in which they were saved. It blocks, so it is for the start. */
    List<Activation> load();

    /** Replaces all the activations of an alias. The stage completes once that is committed. */
    CompletionStage<Void> save(Identity alias, List<Activation> activations);
}
