package org.mcptt.controlling.privatecall;

import java.util.List;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;

/** Starts private calls, each in a mailbox of its own. Any thread may call. */
public final class PrivateCalls {
    private final Mailboxes mailboxes;
    private final PrivateEnvironment environment;

    public PrivateCalls(Mailboxes mailboxes, PrivateEnvironment environment) {
        this.mailboxes = mailboxes;
        this.environment = environment;
    }

    /** Throws the refusal of an invitation that starts no call. */
    public Leg invite(Invitation invitation, SessionType type, Leg inviter, ParticipatingFunction participating) {
        try {
            CallRequest request = CallRequest.check(invitation, type, environment);
            return new PrivateCall(
                            request,
                            inviter,
                            mailboxes.create("a call of " + request.caller().id()),
                            environment)
                    .start(participating);
        } catch (RefusedException | MalformedException e) {
            if (type == SessionType.AMBIENT_LISTENING) {
                listeningRefused(invitation);
            }
            throw e;
        }
    }

    /** Notes an attempt in the audit trail, if it is clear whom it was about. */
    public void listeningRefused(Invitation invitation) {
        List<Identity> callers = invitation.info().all(Parameter.CALLING_USER_ID);
        if (callers.isEmpty() || invitation.callees().isEmpty()) {
            return;
        }
        AmbientListeningType type = invitation.info().all(Parameter.AMBIENT_LISTENING_TYPE).stream()
                .findFirst()
                .orElse(AmbientListeningType.REMOTE_INIT);
        AmbientListening attempt = AmbientListening.of(
                type, callers.get(0), invitation.callees().get(0).uri());
        attempt.audit(
                new CallAudit(environment.emergencies(), mailboxes),
                AuditEntry.Action.AMBIENT_LISTENING_REFUSED,
                attempt.asked());
    }
}
