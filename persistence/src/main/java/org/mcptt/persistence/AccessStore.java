package org.mcptt.persistence;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;

/** The accounts of the console and the API, and who is signed in. A load blocks, and throws {@link StorageException}. */
public interface AccessStore {
    record Account(String name, String role, String passwordHash, Instant created) {
        @Override
        public String toString() {
            return name + " (" + role + ")";
        }
    }

    /**
     * Neither digest lets a reader of the database sign in.
     *
     * @param id a digest of the cookie
     * @param stamp a digest of the cookie and of the credential that it was given for
     */
    record Session(String id, String name, String role, String stamp, Instant opened, Instant expires) {}

    List<Account> loadAccounts();

    /** Adds, changes or removes one account, going by what is stored. Gives what is stored afterwards. */
    CompletionStage<Optional<Account>> update(String name, UnaryOperator<Optional<Account>> change);

    List<Session> loadSessions();

    /** The write waits out an outage, and so does {@link #removeSession}. */
    CompletionStage<Void> addSession(Session session);

    CompletionStage<Void> removeSession(String id);
}
