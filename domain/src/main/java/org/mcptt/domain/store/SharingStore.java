package org.mcptt.domain.store;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.protocol.Identity;

/** The registrations in which the SIP core has said that it shares resources (TS 24.379 8.1A). */
public interface SharingStore {
    /** Keeps nothing. */
    SharingStore NONE = new SharingStore() {
        @Override
        public List<Registered> load() {
            return List.of();
        }

        @Override
        public CompletionStage<Void> save(Identity publicIdentity, List<Registered> registrations) {
            return CompletableFuture.allOf();
        }
    };

    /**
     * One device's registration.
     *
     * @param token g.3gpp.registration-token; empty if the core gives none
     */
    record Registered(Identity publicIdentity, String token, Instant until) {}

    /** It blocks, so it is for the start. */
    List<Registered> load();

    /** Replaces all those of a public identity. The stage completes once that is committed. */
    CompletionStage<Void> save(Identity publicIdentity, List<Registered> registrations);
}
