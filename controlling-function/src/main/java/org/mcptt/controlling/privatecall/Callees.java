package org.mcptt.controlling.privatecall;

import static org.mcptt.protocol.RefusedException.require;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.controlling.alias.FunctionalAliases;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;

/** Works out whom a resource list stands for: users, or the holders of functional aliases (11.1.1.4.2). */
final class Callees {
    private final Invitation invitation;
    private final McpttInfo info;
    private final SessionType type;
    private final User caller;
    private final boolean emergency;
    private final FunctionalAliases aliases;

    Callees(Invitation invitation, SessionType type, User caller, PrivateEnvironment environment) {
        this.invitation = invitation;
        this.info = invitation.info();
        this.type = type;
        this.caller = caller;
        this.emergency = info.is(Parameter.EMERGENCY_IND);
        this.aliases = environment.aliases();
    }

    /** Never empty. A private call to an alias is refused with 300, which names the user to call. */
    List<CallRequest.Callee> resolve() {
        boolean toAliases = info.is(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND);
        require(
                type != SessionType.AMBIENT_LISTENING
                        || (!toAliases
                                && info.get(Parameter.CALLED_FUNCTIONAL_ALIAS).isEmpty()),
                WarningCode.NO_CALLED_PARTY
                        .refusal()
                        .explained("ambient listening is of a user, and of no functional alias"));
        if (!toAliases) {
            List<CallRequest.Callee> users = invitation.callees().stream()
                    .filter(entry -> !entry.uri().equals(caller.id()))
                    .map(this::user)
                    .toList();
            require(!users.isEmpty(), WarningCode.NO_CALLED_PARTY.refusal().explained("a user cannot call themselves"));
            return users;
        }

        List<CallRequest.Callee> holders = holders();
        if (type == SessionType.PRIVATE) {
            throw new RefusedException(Refusal.of(300)
                    .withInfo(McpttInfo.EMPTY
                            .with(Parameter.REQUEST_URI, chosenOf(holders))
                            .with(
                                    Parameter.CALLED_FUNCTIONAL_ALIAS,
                                    invitation.callees().get(0).uri())));
        }
        return holders;
    }

    /** After a 300, the caller names the alias beside the user. */
    private CallRequest.Callee user(ResourceList.Entry entry) {
        Optional<Identity> alias = info.get(Parameter.CALLED_FUNCTIONAL_ALIAS);
        try {
            alias.ifPresent(called -> requireCallableAs(called, entry.uri()));
        } catch (RefusedException e) {
            // The alias may have changed hands since the 300. A call for help that needs none goes on without it.
            if (!emergency || !caller.mayCall(entry.uri(), true)) {
                throw e;
            }
            return callee(entry, entry.uri(), Optional.empty());
        }
        return callee(entry, entry.uri(), alias);
    }

    private void requireCallableAs(Identity alias, Identity user) {
        require(
                aliases.holders(alias).contains(user),
                WarningCode.NO_CALLED_PARTY.refusal().explained("the called user does not hold the functional alias"));
        aliases.requireCallable(alias, info.get(Parameter.FUNCTIONAL_ALIAS));
    }

    /** The earliest, but for an emergency that the profile lets go to one user alone. */
    private Identity chosenOf(List<CallRequest.Callee> holders) {
        List<Identity> users = holders.stream().map(CallRequest.Callee::user).toList();
        return caller.privateCalls()
                .emergencyRecipient()
                .filter(recipient -> emergency && users.contains(recipient))
                .orElse(users.get(0));
    }

    private List<CallRequest.Callee> holders() {
        Map<Identity, CallRequest.Callee> callable = new LinkedHashMap<>();
        boolean held = false;
        for (ResourceList.Entry entry : invitation.callees()) {
            aliases.requireCallable(entry.uri(), info.get(Parameter.FUNCTIONAL_ALIAS));
            for (Identity holder : aliases.holders(entry.uri())) {
                boolean other = !holder.equals(caller.id());
                held |= other;
                if (other && (caller.mayCall(entry.uri()) || caller.mayCall(holder, emergency))) {
                    callable.putIfAbsent(holder, callee(entry, holder, Optional.of(entry.uri())));
                }
            }
        }
        require(held, WarningCode.NO_CALLED_PARTY.refusal().explained("no other user holds the functional alias"));
        require(
                !callable.isEmpty(),
                type == SessionType.PRIVATE ? WarningCode.MAY_NOT_CALL_USER : WarningCode.MAY_NOT_CALL_ANY);
        return callable.values().stream().limit(ResourceList.MAX_ENTRIES).toList();
    }

    /** No invitation has the list, so an alias is all that anonymize has to keep from the callee. */
    private static CallRequest.Callee callee(ResourceList.Entry entry, Identity user, Optional<Identity> alias) {
        return new CallRequest.Callee(user, alias.filter(shown -> !entry.anonymize()));
    }
}
