package org.mcptt.domain.session;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;

/**
 * What one client asks for of the functional aliases (TS 24.379 9A.2.2.3.3).
 *
 * @param publicationId p-id-fa, for the notification that follows
 */
public record AliasChange(
        Identity user,
        ClientId client,
        Kind kind,
        Set<Identity> aliases,
        @Nullable String publicationId) {
    /** What the aliases are. */
    public enum Kind {
        /** All that the client is to hold. */
        HOLD,
        /** The same, displacing another user where that is needed and allowed. */
        TAKE_OVER,
        /** Those that it gives up; none stands for all. */
        GIVE_UP
    }

    public static AliasChange logOff(Identity user, ClientId client) {
        return new AliasChange(user, client, Kind.GIVE_UP, Set.of(), null);
    }
}
