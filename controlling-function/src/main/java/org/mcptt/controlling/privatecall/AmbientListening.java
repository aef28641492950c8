package org.mcptt.controlling.privatecall;

import java.util.concurrent.CompletionStage;
import org.mcptt.controlling.emergency.PrivateAudit;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * Who listens to whom in an ambient listening call (11.1.6), and what follows for each of them.
 *
 * @param requester the one of the two who has called
 */
record AmbientListening(Identity listener, Identity listenedTo, Identity requester) {
    static AmbientListening of(AmbientListeningType type, Identity caller, Identity callee) {
        return type == AmbientListeningType.REMOTE_INIT
                ? new AmbientListening(caller, callee, caller)
                : new AmbientListening(callee, caller, caller);
    }

    /** 11.1.6.4.1: the radio that is listened to shows nothing, and only a listener is asked to hang up. */
    SipHeaders headersTo(Identity callee) {
        return callee.equals(listenedTo) ? Mcptt.NULL_ALERT : Mcptt.AMBIENT_RELEASE;
    }

    CompletionStage<Void> audit(PrivateAudit audit, AuditEntry.Action action, PrivateAudit.Why why) {
        return audit.write(action, listenedTo, listener, why);
    }

    PrivateAudit.Why asked() {
        return PrivateAudit.Why.of(AuditEntry.Cause.INVITE, requester);
    }
}
