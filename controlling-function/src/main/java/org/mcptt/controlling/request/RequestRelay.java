package org.mcptt.controlling.request;

import static org.mcptt.protocol.RefusedException.require;

import java.util.Optional;
import java.util.function.BiPredicate;
import org.mcptt.controlling.alias.FunctionalAliases;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestType;

/**
 * Checks a request or a response between two users, and writes what its recipient gets: the elements of its kind, and
 * no others (10.1.4.4, 10.1.5.4, 11.1.5.4, 11.1.7.4, 11.1.8.4). Any thread may call.
 */
public final class RequestRelay {
    private final Directory directory;
    private final FunctionalAliases aliases;
    private final PrivateAudit audit;
    private final BiPredicate<Identity, Identity> affiliated;

    /**
     * Makes one.
     *
     * @param affiliated of a group and a user
     */
    public RequestRelay(
            Directory directory,
            FunctionalAliases aliases,
            PrivateAudit audit,
            BiPredicate<Identity, Identity> affiliated) {
        this.directory = directory;
        this.aliases = aliases;
        this.audit = audit;
        this.affiliated = affiliated;
    }

    /** Throws the refusal of a message that is not passed on. */
    public McpttInfo forRecipient(UserRequest message) {
        McpttInfo info = aliases.vouched(message.info());
        Identity sender = info.require(Parameter.CALLING_USER_ID);
        require(
                !sender.equals(message.recipient()),
                WarningCode.NO_CALLED_PARTY.refusal().explained("a user makes no request of themselves"));
        Optional<RequestType> request = info.get(Parameter.REQUEST_TYPE);
        require(
                request.isEmpty() || info.get(Parameter.RESPONSE_TYPE).isEmpty(),
                WarningCode.INVALID_COMBINATION
                        .refusal()
                        .explained("a MESSAGE has request-type or response-type, not both"));
        McpttInfo particulars =
                request.map(type -> ofRequest(type, info, message.recipient())).orElseGet(() -> ofResponse(info));
        // That opens a microphone unannounced, much as ambient listening does.
        if (particulars.get(Parameter.NOTIFY_REMOTE_USER).equals(Optional.of(false))) {
            audit.write(
                    AuditEntry.Action.SILENT_CALL_REQUESTED,
                    message.recipient(),
                    sender,
                    PrivateAudit.Why.of(AuditEntry.Cause.MESSAGE, sender));
        }
        return info.only(Parameter.REQUEST_TYPE, Parameter.RESPONSE_TYPE, Parameter.FUNCTIONAL_ALIAS)
                .with(particulars)
                .with(Parameter.CALLING_USER_ID, sender)
                .with(Parameter.REQUEST_URI, message.recipient());
    }

    private McpttInfo ofRequest(RequestType type, McpttInfo info, Identity recipient) {
        return switch (type) {
            case CALL_BACK -> info.only(Parameter.URGENCY_IND, Parameter.TIME_OF_REQUEST);
            case CALL_BACK_CANCEL -> McpttInfo.EMPTY;
            case GROUP_SELECTION_CHANGE -> groupSelection(group(info), recipient);
            case REMOTE_GROUP_CALL -> remoteGroupCall(group(info), recipient).with(notice(info));
            // With nobody else named, the remote user is to call the requester.
            case REMOTE_PRIVATE_CALL ->
                notice(info)
                        .with(
                                Parameter.CALLED_PARTY_ID,
                                info.get(Parameter.CALLED_PARTY_ID)
                                        .orElseGet(() -> info.require(Parameter.CALLING_USER_ID)));
            case TRANSFER -> transfer(info, recipient);
            default -> throw new RefusedException(Refusal.unsupportedMessage());
        };
    }

    /** F.1.3 has no default, and a radio that took none for false would open its microphone unaudited. */
    private static McpttInfo notice(McpttInfo info) {
        return McpttInfo.EMPTY.with(
                Parameter.NOTIFY_REMOTE_USER,
                info.get(Parameter.NOTIFY_REMOTE_USER).orElse(true));
    }

    private static McpttInfo ofResponse(McpttInfo info) {
        McpttInfo group = McpttInfo.EMPTY.withAll(
                Parameter.CALLING_GROUP_ID, groupIn(info).stream().toList());
        return switch (info.require(Parameter.RESPONSE_TYPE)) {
            case CALL_BACK, CALL_BACK_CANCEL -> McpttInfo.EMPTY;
            case GROUP_SELECTION_CHANGE -> group.with(info.only(Parameter.SELECTED_GROUP_CHANGE_OUTCOME));
            case REMOTE_GROUP_CALL -> group.with(info.only(Parameter.REMOTELY_INITIATED_CALL_OUTCOME));
            case REMOTE_PRIVATE_CALL -> info.only(Parameter.CALLED_PARTY_ID, Parameter.REMOTELY_INITIATED_CALL_OUTCOME);
            case TRANSFER -> info.only(Parameter.CALLED_PARTY_ID, Parameter.TRANSFER_CALL_OUTCOME);
            default -> throw new RefusedException(Refusal.unsupportedMessage());
        };
    }

    private McpttInfo groupSelection(Group group, Identity recipient) {
        require(group.member(recipient).isPresent(), WarningCode.NOT_AFFILIATED);
        McpttInfo info = McpttInfo.EMPTY.with(Parameter.CALLING_GROUP_ID, group.id());
        return affiliated.test(group.id(), recipient) ? info : info.with(Parameter.AFFILIATION_REQUIRED, true);
    }

    private McpttInfo remoteGroupCall(Group group, Identity recipient) {
        require(affiliated.test(group.id(), recipient), WarningCode.NOT_AFFILIATED);
        return McpttInfo.EMPTY.with(Parameter.CALLING_GROUP_ID, group.id());
    }

    private McpttInfo transfer(McpttInfo info, Identity recipient) {
        Identity target = info.require(Parameter.CALLED_PARTY_ID);
        if (!info.is(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND)
                && directory.alias(target).isEmpty()) {
            return info.only(Parameter.CALLED_PARTY_ID);
        }
        Identity holder = aliases.holders(target).stream()
                .filter(user -> !user.equals(recipient))
                .findFirst()
                .orElseThrow(() -> new RefusedException(
                        WarningCode.NO_CALLED_PARTY.refusal().explained("no other user holds the functional alias")));
        aliases.requireCallable(target, info.get(Parameter.FUNCTIONAL_ALIAS));
        return McpttInfo.EMPTY.with(Parameter.CALLED_PARTY_ID, holder);
    }

    private Group group(McpttInfo info) {
        Group group = directory
                .group(groupIn(info).orElseGet(() -> info.require(Parameter.REQUEST_URI)))
                .orElseThrow(() -> new RefusedException(WarningCode.NO_GROUP_DOCUMENT));
        require(!group.disabled(), WarningCode.GROUP_DISABLED);
        require(!group.preconfiguredOnly(), WarningCode.PRECONFIGURED_GROUP);
        return group;
    }

    /** A client may name the group where it found it in the request. */
    private static Optional<Identity> groupIn(McpttInfo info) {
        return info.get(Parameter.CALLING_GROUP_ID).or(() -> info.get(Parameter.REQUEST_URI));
    }
}
