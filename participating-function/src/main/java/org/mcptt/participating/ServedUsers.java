package org.mcptt.participating;

import java.util.Optional;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;

/** Finds the users of this participating function. Any thread may ask. */
interface ServedUsers {
    Optional<ServedUser> find(Identity id);

    /** Refuses with warning 141 if the user is not provisioned. */
    default ServedUser require(Identity id) {
        return find(id).orElseThrow(() -> new RefusedException(WarningCode.USER_UNKNOWN));
    }
}
