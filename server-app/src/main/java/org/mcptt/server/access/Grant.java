package org.mcptt.server.access;

import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;

/**
 * What a request's credentials are good for.
 *
 * @param expires null for admin.token as a bearer token
 * @param lasting whether they still hold, with no lower role; it does not block
 */
public record Grant(
        String name, Role role, Method method, @Nullable Instant expires, BooleanSupplier lasting) {
    /** How the holder proved who they are. */
    public enum Method implements Keyword {
        PASSWORD,
        TOKEN,
        OIDC
    }
}
