package org.mcptt.domain.directory;

import java.util.Set;
import org.mcptt.protocol.Identity;

/**
 * A name for a role, such as the incident commander, that users take up and give back (TS 24.379 9A).
 *
 * @param name empty if not given
 * @param users who may activate it
 * @param maxActivations how many users may hold it at once
 * @param takeOver whether a holder can be displaced when it is full
 * @param callable the aliases that may be called in its name (warning 171); empty for any
 * @param callers the aliases in whose name it may be called (warning 172); empty for any caller
 */
public record FunctionalAlias(
        Identity id,
        String name,
        Set<Identity> users,
        int maxActivations,
        boolean takeOver,
        Set<Identity> callable,
        Set<Identity> callers) {

    public FunctionalAlias {
        users = Set.copyOf(users);
        callable = Set.copyOf(callable);
        callers = Set.copyOf(callers);
    }
}
