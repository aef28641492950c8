package org.mcptt.server.access.oidc;

import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.Printable;

/** Why the provider lets someone no further. The message is for the log of changes, and holds no token. */
public final class OidcException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The console has a sentence for each. */
    public enum Reason implements Keyword {
        NOT_CONFIGURED,
        PROVIDER_UNAVAILABLE,
        EXPIRED,
        DENIED,
        INVALID_TOKEN,
        NO_ROLE
    }

    private final Reason reason;

    public OidcException(Reason reason, String detail) {
        super(Printable.of(detail), null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
