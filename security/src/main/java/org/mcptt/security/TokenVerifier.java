package org.mcptt.security;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/** Checks the access token that a client logs on with. */
public interface TokenVerifier {
    /** How a check ended. */
    sealed interface Result {}

    record Valid(Identity mcpttId) implements Result {}

    /**
     * The token is not accepted.
     *
     * @param reason for the operator's log; it holds no part of the token's signature
     * @param user whom it names, if its signature was good
     */
    record Invalid(String reason, @Nullable Identity user) implements Result {
        public Invalid(String reason) {
            this(reason, null);
        }
    }

    /**
     * Does not block: keys may have to be fetched, so the work is done on the verifier's own threads. The stage fails if
     * the token cannot be judged now, and the client should try again.
     */
    CompletionStage<Result> verify(String token);

    /** Absent where no keys are set. It does not block. */
    default Optional<KeyState> keys() {
        return Optional.empty();
    }
}
