package org.mcptt.participating.privatecall;

import static org.mcptt.protocol.RefusedException.require;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.session.ControllingFunction;
import org.mcptt.domain.session.Outcomes;
import org.mcptt.domain.session.UserRequest;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.authorisation.UserClients;
import org.mcptt.participating.call.CallEnvironment;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestType;
import org.mcptt.protocol.sip.Bodies;

/** The requests that one user makes of another by MESSAGE or is sent, and their responses (10.1.4.3, 10.1.5.3, 11.1.5.3, 11.1.7.3, 11.1.8.3). */
public final class UserRequests {
    /** How long after a transfer request its call may be made. */
    private static final Duration TRANSFER_TIME = Duration.ofMinutes(2);

    private static final int MAX_TRANSFERS = 16;

    private record Transfer(Identity target, Instant until) {}

    private final Supplier<User> profile;
    private final Mailbox mailbox;
    private final UserClients clients;
    private final ControllingFunction controlling;
    private final CallEnvironment environment;
    private final Deque<Transfer> transfers = new ArrayDeque<>();

    public UserRequests(
            Supplier<User> profile,
            Mailbox mailbox,
            UserClients clients,
            ControllingFunction controlling,
            CallEnvironment environment) {
        this.profile = profile;
        this.mailbox = mailbox;
        this.clients = clients;
        this.controlling = controlling;
        this.environment = environment;
    }

    /** A response takes no permission. Any thread may call. */
    public CompletionStage<Optional<Refusal>> originate(UserRequest message) {
        User sender = profile.get();
        message.info().get(Parameter.REQUEST_TYPE).ifPresent(type -> authorise(sender, type, message));
        // The calling user is who the binding says, whatever the client wrote.
        return controlling.relay(new UserRequest(
                message.info().without(Parameter.ACCESS_TOKEN).with(Parameter.CALLING_USER_ID, sender.id()),
                message.recipient()));
    }

    /** Sends a request or a response to every client. Any thread may call. */
    public CompletionStage<Optional<Refusal>> deliver(McpttInfo info) {
        return Outcomes.of(mailbox, () -> {
            List<Authorisation> loggedOn = clients.all();
            require(!loggedOn.isEmpty(), Refusal.of(404, "the user is not logged on"));
            if (info.get(Parameter.REQUEST_TYPE).equals(Optional.of(RequestType.TRANSFER))) {
                transfers.add(new Transfer(
                        info.require(Parameter.CALLED_PARTY_ID), mailbox.now().plus(TRANSFER_TIME)));
                if (transfers.size() > MAX_TRANSFERS) {
                    transfers.remove();
                }
            }
            return environment.message(loggedOn, environment.identities().controlling(), Bodies.of(info.toPart()));
        });
    }

    /** Whether a transfer allows a call. It runs in the mailbox. */
    boolean hasTransferTo(Identity target) {
        return transferTo(target).isPresent();
    }

    /** A transfer allows one call. It runs in the mailbox. */
    void takeTransferTo(Identity target) {
        transferTo(target).ifPresent(transfers::remove);
    }

    private Optional<Transfer> transferTo(Identity target) {
        transfers.removeIf(transfer -> !mailbox.now().isBefore(transfer.until()));
        return transfers.stream()
                .filter(transfer -> transfer.target().equals(target))
                .findFirst();
    }

    private static void authorise(User sender, RequestType type, UserRequest message) {
        PrivateCallRules rules = sender.privateCalls();
        switch (type) {
            case CALL_BACK ->
                require(sender.may(UserPermission.REQUEST_PRIVATE_CALL_CALL_BACK), WarningCode.NO_CALL_BACK);
            case CALL_BACK_CANCEL ->
                require(sender.may(UserPermission.CANCEL_PRIVATE_CALL_CALL_BACK), WarningCode.NO_CALL_BACK_CANCEL);
            case GROUP_SELECTION_CHANGE ->
                require(
                        sender.may(UserPermission.REMOTE_GROUP_SELECTION_FOR_ANY_USER)
                                || rules.remoteGroupSelection().contains(message.recipient()),
                        WarningCode.NO_GROUP_SELECTION_CHANGE);
            case REMOTE_GROUP_CALL ->
                require(sender.may(UserPermission.REQUEST_REMOTE_INIT_GROUP_CALL), WarningCode.NO_REMOTE_GROUP_CALL);
            case REMOTE_PRIVATE_CALL ->
                require(
                        sender.may(UserPermission.REQUEST_REMOTE_INIT_PRIVATE_CALL),
                        WarningCode.NO_REMOTE_PRIVATE_CALL);
            case TRANSFER ->
                require(
                        sender.may(UserPermission.CALL_TRANSFER)
                                && (sender.may(UserPermission.CALL_TRANSFER_TO_ANY_USER)
                                        || rules.transferTargets()
                                                .contains(message.info().require(Parameter.CALLED_PARTY_ID))),
                        WarningCode.NO_TRANSFER);
            // The controlling function refuses what it does not know.
            default -> {}
        }
    }
}
