package org.mcptt.participating.privatecall;

import static org.mcptt.protocol.RefusedException.require;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.settings.AnswerMode;

/** What a user's profile allows of one private call that they ask for (11.1.1.3.1.1, 11.1.6.3.1.1). */
final class CallerRules {
    private final User caller;
    private final Invitation request;
    private final McpttInfo info;
    private final SessionType type;
    private final Optional<Identity> transferTarget;

    /**
     * Makes one.
     *
     * @param transferredTo whether the user has been asked to take their call over to somebody
     */
    CallerRules(User caller, Invitation request, SessionType type, Predicate<Identity> transferredTo) {
        this.caller = caller;
        this.request = request;
        this.info = request.info();
        this.type = type;
        this.transferTarget = request.callees().stream()
                .findFirst()
                .map(ResourceList.Entry::uri)
                .filter(callee -> claimsTransfer() && transferredTo.test(callee));
    }

    /**
     * Throws the refusal of a call that is not allowed.
     *
     * @return the callees who are left
     */
    List<ResourceList.Entry> check(Directory directory) {
        request.requireCallees(type);
        Identity first = request.callees().get(0).uri();
        Refusal unknown = WarningCode.NO_CALLED_PARTY.refusal();
        require(
                directory.group(first).isEmpty(),
                unknown.explained("the resource list names a group; a group call has it in mcptt-request-uri"));
        require(
                directory.alias(first).isEmpty() || info.is(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND),
                unknown.explained("a call to a functional alias needs call-to-functional-alias-ind"));
        if (type == SessionType.AMBIENT_LISTENING) {
            permit(
                    isListenedTo()
                            ? UserPermission.REQUEST_LOCALLY_INITIATED_AMBIENT_LISTENING
                            : UserPermission.REQUEST_REMOTE_INITIATED_AMBIENT_LISTENING,
                    WarningCode.NO_AMBIENT_LISTENING);
        }
        permit(UserPermission.PRIVATE_CALL, WarningCode.NO_PRIVATE_CALLS);
        if (type == SessionType.FIRST_TO_ANSWER) {
            permit(UserPermission.REQUEST_FIRST_TO_ANSWER_CALL, WarningCode.NO_FIRST_TO_ANSWER);
            List<ResourceList.Entry> callable = request.callees().stream()
                    .filter(entry -> mayCall(entry.uri()))
                    .toList();
            require(!callable.isEmpty(), WarningCode.MAY_NOT_CALL_ANY);
            return callable;
        }
        if (type == SessionType.PRIVATE) {
            checkCommencement();
        }
        // Whoever asked for a transfer has answered for its target.
        if (transferTarget.isEmpty()) {
            require(
                    !claimsTransfer() || info.is(Parameter.EMERGENCY_IND),
                    WarningCode.NO_TRANSFER.refusal().explained("nobody has asked for a transfer to this user"));
            require(
                    mayCall(first),
                    WarningCode.MAY_NOT_CALL_USER
                            .refusal()
                            .explained(
                                    "the callee is not in private-call-list, and private-call-to-any-user is not allowed"));
        }
        return request.callees();
    }

    /** The callee, if the call takes up a transfer that was asked for. */
    Optional<Identity> transferTarget() {
        return transferTarget;
    }

    private boolean claimsTransfer() {
        return type == SessionType.PRIVATE && info.is(Parameter.CALL_TRANSFER_IND);
    }

    boolean isListenedTo() {
        return type == SessionType.AMBIENT_LISTENING
                && info.require(Parameter.AMBIENT_LISTENING_TYPE) == AmbientListeningType.LOCAL_INIT;
    }

    boolean isForced() {
        return request.forcedMode().equals(Optional.of(AnswerMode.AUTOMATIC));
    }

    /** Priv-Answer-Mode: Manual forces nothing that Answer-Mode cannot ask for. */
    @Nullable
    AnswerMode requestedMode() {
        return isForced() ? null : request.forcedMode().orElse(request.answerMode());
    }

    private void checkCommencement() {
        if (isForced()) {
            permit(UserPermission.FORCE_AUTO_ANSWER, WarningCode.NO_FORCED_ANSWER);
        } else if (requestedMode() == AnswerMode.AUTOMATIC) {
            permit(UserPermission.AUTOMATIC_COMMENCEMENT, WarningCode.NO_AUTOMATIC_COMMENCEMENT);
        } else if (requestedMode() == AnswerMode.MANUAL) {
            permit(UserPermission.MANUAL_COMMENCEMENT, WarningCode.NO_MANUAL_COMMENCEMENT);
        }
    }

    /** The owner of the aliases knows who holds one, so what concerns an alias is left to it. */
    private boolean mayCall(Identity callee) {
        return caller.mayCall(callee, info.is(Parameter.EMERGENCY_IND))
                || info.is(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND)
                || info.get(Parameter.CALLED_FUNCTIONAL_ALIAS)
                        .filter(caller::mayCall)
                        .isPresent();
    }

    private void permit(UserPermission permission, WarningCode otherwise) {
        require(caller.may(permission), otherwise);
    }
}
