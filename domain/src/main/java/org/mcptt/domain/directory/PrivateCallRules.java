package org.mcptt.domain.directory;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.mcptt.protocol.Identity;

/**
 * The lists and limits of a user profile that concern other single users (TS 24.484 8.3).
 *
 * @param callable PrivateCallList: whom the user may call without private-call-to-any-user
 * @param callers IncomingPrivateCallList: who may call the user; empty for anybody
 * @param maxCalls private calls at once, made and got
 * @param emergencyRecipient MCPTTPrivateRecipient with UsePreConfigured: the only callee of an emergency private call
 * @param transferTargets AllowedMCPTTIdsForCallTransfer: to whom calls may be passed without call-transfer-to-any-user
 * @param remoteGroupSelection RemoteGroupSelectionURIList: whose selected group the user may change
 */
public record PrivateCallRules(
        Set<Identity> callable,
        Set<Identity> callers,
        OptionalInt maxCalls,
        Optional<Identity> emergencyRecipient,
        Set<Identity> transferTargets,
        Set<Identity> remoteGroupSelection) {

    public static final PrivateCallRules NONE =
            new PrivateCallRules(Set.of(), Set.of(), OptionalInt.empty(), Optional.empty(), Set.of(), Set.of());

    public PrivateCallRules {
        callable = Set.copyOf(callable);
        callers = Set.copyOf(callers);
        transferTargets = Set.copyOf(transferTargets);
        remoteGroupSelection = Set.copyOf(remoteGroupSelection);
    }
}
