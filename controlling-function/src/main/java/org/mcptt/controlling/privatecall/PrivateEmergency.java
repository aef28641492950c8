package org.mcptt.controlling.privatecall;

import static org.mcptt.protocol.RefusedException.require;
import static org.mcptt.protocol.info.Parameter.ALERT_IND;
import static org.mcptt.protocol.info.Parameter.EMERGENCY_IND;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.emergency.EmergencyEnvironment;
import org.mcptt.controlling.emergency.Indicators;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.session.EmergencyMessage;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.sip.SipHeaders;

/** The emergency of one private call: its start, an upgrade and a cancellation (11.1.1.4.2 to 11.1.1.4.4). It ends with the call. */
final class PrivateEmergency {
    /**
     * What an INVITE or a re-INVITE asks for.
     *
     * @param peer absent while a first-to-answer call has no winner
     */
    record Request(
            User user,
            @Nullable Identity peer,
            AuditEntry.Cause kind,
            McpttInfo info,
            SipHeaders headers,
            @Nullable LocationReport location) {
        Identity alertOwner() {
            return info.get(Parameter.ORIGINATED_BY).orElse(user.id());
        }

        /** Some clients send false indicators with every ordinary call, so only a re-INVITE cancels by them. */
        boolean cancels(Parameter<Boolean> indicator) {
            return kind == AuditEntry.Cause.RE_INVITE && Indicators.isFalse(info, indicator);
        }
    }

    /**
     * What is granted of a request.
     *
     * @param shortfall the real indicators, where they are not all that was asked for (6.3.3.1.18); otherwise empty
     */
    record Grant(Standing standing, McpttInfo shortfall) {
        /** The warnings of the 200, which promise the INFO. */
        List<Warning> warnings() {
            return Indicators.warnings(shortfall);
        }
    }

    private final EmergencyEnvironment environment;
    private final PrivateAudit audit;
    private final boolean possible;
    private final Consumer<Standing> floor;
    private Standing standing = Standing.NORMAL;

    /**
     * Makes that of a normal call.
     *
     * @param possible false in ambient listening, where it would alert the radio that is listened to
     * @param floor hears of each change before any party does
     */
    PrivateEmergency(EmergencyEnvironment environment, PrivateAudit audit, boolean possible, Consumer<Standing> floor) {
        this.possible = possible;
        this.floor = floor;
        this.environment = environment;
        this.audit = audit;
    }

    Standing standing() {
        return standing;
    }

    /** Changes nothing. It throws the refusal of a request that is not granted. */
    Grant judge(Request request) {
        try {
            Grant grant = decide(request);
            require(
                    !environment
                            .options()
                            .claimedBy(request.headers())
                            .isAbove(grant.standing().priority()),
                    Refusal.of(403, "the indicators do not support this Resource-Priority")
                            .withInfo(McpttInfo.EMPTY.with(EMERGENCY_IND, standing.isEmergency())));
            return grant;
        } catch (RefusedException e) {
            environment.open().countRefusal();
            throw e;
        }
    }

    /** Nothing waits for the audit trail: the emergency itself would not outlast a crash, since its call would not. */
    void carryOut(Request request, Grant grant) {
        Identity user = request.user().id();
        PrivateAudit.Why why = PrivateAudit.Why.of(request.kind(), user);
        UnaryOperator<@Nullable Identity> peerOf = owner -> user.equals(owner) ? request.peer() : user;
        Standing before = standing;
        standing = grant.standing();
        floor.accept(standing);
        auditChange(
                before.inEmergency(), standing.inEmergency(), AuditEntry.Action.PRIVATE_EMERGENCY_ENDED, peerOf, why);
        auditChange(
                standing.inEmergency(), before.inEmergency(), AuditEntry.Action.PRIVATE_EMERGENCY_STARTED, peerOf, why);
        auditChange(
                before.alerts().keySet(), standing.alerts().keySet(), AuditEntry.Action.ALERT_CANCELLED, peerOf, why);
        auditChange(standing.alerts().keySet(), before.alerts().keySet(), AuditEntry.Action.ALERT_RAISED, peerOf, why);
    }

    void callEnded(UnaryOperator<@Nullable Identity> peerOf, PrivateAudit.Why why) {
        auditChange(standing.inEmergency(), Set.of(), AuditEntry.Action.PRIVATE_EMERGENCY_ENDED, peerOf, why);
        auditChange(standing.alerts().keySet(), Set.of(), AuditEntry.Action.ALERT_CANCELLED, peerOf, why);
    }

    private void auditChange(
            Set<Identity> users,
            Set<Identity> except,
            AuditEntry.Action action,
            UnaryOperator<@Nullable Identity> peerOf,
            PrivateAudit.Why why) {
        users.stream()
                .filter(user -> !except.contains(user))
                .forEach(user -> audit.write(action, user, peerOf.apply(user), why));
    }

    private Grant decide(Request request) {
        McpttInfo info = request.info();
        Refusal invalid = WarningCode.INVALID_COMBINATION.refusal();
        require(!info.is(Parameter.IMMINENT_PERIL_IND), invalid.explained("a private call has no imminent peril"));
        if (info.is(EMERGENCY_IND)) {
            require(
                    possible,
                    invalid.explained("an ambient listening call cannot be an emergency call")
                            .withInfo(McpttInfo.EMPTY.with(EMERGENCY_IND, false)));
            return declaration(request);
        }
        if (request.cancels(EMERGENCY_IND)) {
            return cancellation(request);
        }
        require(!info.is(ALERT_IND), invalid.explained("in a private call, an alert goes with emergency-ind"));
        // An alert is cancelled only beside emergency-ind false.
        return new Grant(standing, alertLeftOpen(request));
    }

    /** 6.3.3.1.13.1, 6.3.3.1.13.2. */
    private Grant declaration(Request request) {
        User user = request.user();
        McpttInfo refused = McpttInfo.EMPTY.with(EMERGENCY_IND, false).with(ALERT_IND, false);
        requirePermission(user, UserPermission.EMERGENCY_PRIVATE_CALL, refused);
        require(
                user.privateCalls()
                        .emergencyRecipient()
                        .map(only -> only.equals(request.peer()))
                        .orElse(true),
                Refusal.notAllowed("the user profile naming another recipient for emergency private calls")
                        .withInfo(refused));
        Standing declared = standing.declaredBy(user.id());
        if (!request.info().is(ALERT_IND)) {
            return new Grant(declared, McpttInfo.EMPTY);
        }
        if (!user.may(UserPermission.ACTIVATE_EMERGENCY_ALERT)) {
            return new Grant(declared, refused.with(EMERGENCY_IND, true));
        }
        McpttInfo alert = McpttInfo.EMPTY.with(ALERT_IND, true).with(Parameter.CALLING_USER_ID, user.id());
        return new Grant(
                declared.withAlert(
                        user.id(),
                        new EmergencyMessage(
                                user.organisation().isEmpty()
                                        ? alert
                                        : alert.with(Parameter.MC_ORG, user.organisation()),
                                request.location())),
                McpttInfo.EMPTY);
    }

    /** 6.3.3.1.13.3, 6.3.3.1.13.4. There may be nothing left to cancel, which is no failure. */
    private Grant cancellation(Request request) {
        User user = request.user();
        McpttInfo alertStands = alertLeftOpen(request);
        if (standing.isEmergency()) {
            requirePermission(
                    user, UserPermission.CANCEL_PRIVATE_EMERGENCY_CALL, alertStands.with(EMERGENCY_IND, true));
        }
        return alertStands.is(ALERT_IND) && user.may(UserPermission.CANCEL_EMERGENCY_ALERT)
                ? new Grant(standing.cancelled().withAlert(request.alertOwner(), null), McpttInfo.EMPTY)
                : new Grant(standing.cancelled(), alertStands);
    }

    /** What to tell a user who has asked in vain to cancel an open alert; empty for any other request. */
    private McpttInfo alertLeftOpen(Request request) {
        boolean asked = request.cancels(ALERT_IND) && standing.alerts().containsKey(request.alertOwner());
        return asked ? McpttInfo.EMPTY.with(ALERT_IND, true) : McpttInfo.EMPTY;
    }

    private static void requirePermission(User user, UserPermission permission, McpttInfo indicators) {
        require(
                user.may(permission),
                Refusal.notAllowed("the user profile not allowing " + permission.keyword())
                        .withInfo(indicators));
    }
}
