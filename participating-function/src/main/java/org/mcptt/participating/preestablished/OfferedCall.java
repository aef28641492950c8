package org.mcptt.participating.preestablished;

import java.util.Optional;
import org.mcptt.domain.session.Invitation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.KeyManagement;

/** A call that comes to the client of a pre-established session. */
abstract class OfferedCall extends SessionCall {
    final Delivery delivery;
    final Invitation invitation;

    /** Refuses with 500 when no port is free. */
    OfferedCall(Session session, Delivery delivery) {
        super(
                session,
                session.media().splice(Optional.of(delivery.invitation().offer())),
                nameOf(delivery.invitation()));
        this.delivery = delivery;
        invitation = delivery.invitation();
        far = delivery.inviter();
        keys = KeyManagement.in(invitation.offer());
        note(invitation.info());
    }

    private static McpcField.SessionIdentity nameOf(Invitation invitation) {
        return invitation
                .privateType()
                .or(() -> invitation.info().get(Parameter.SESSION_TYPE))
                .map(type -> McpcField.SessionIdentity.of(type, invitation.requireFocus()))
                .orElseGet(() -> new McpcField.SessionIdentity(
                        McpcField.SessionIdentity.NO_TYPE,
                        invitation.requireFocus().toString()));
    }

    /** The key of a private call as Connect holds it; empty if there is none that fits. */
    static Optional<String> mikeyOf(Invitation invitation) {
        return invitation
                .privateType()
                .flatMap(type -> KeyManagement.in(invitation.offer()).mikey())
                .filter(hex -> hex.length() / 2 <= McpcField.MAX_MIKEY_BYTES);
    }

    @Override
    final boolean isWith(Identity party) {
        McpttInfo info = invitation.info();
        return info.get(Parameter.CALLING_GROUP_ID)
                .or(() -> info.get(Parameter.CALLING_USER_ID))
                .equals(Optional.of(party));
    }

    @Override
    final Identity offeredAs() {
        return invitation.requireFocus();
    }

    /** Takes the session, and offers the call. */
    abstract void start();

    /** TS 24.380 9.3.2.3.3. */
    final void connect() {
        McpttInfo info = invitation.info();
        connect(message -> message.withAny(
                        McpcField.GROUP_IDENTITY,
                        info.get(Parameter.CALLING_GROUP_ID).map(Identity::toString))
                .with(
                        McpcField.INVITING_USER,
                        info.get(Parameter.CALLING_USER_ID)
                                .orElse(Mcptt.ANONYMOUS)
                                .toString())
                .withAny(McpcField.PCK_I_MESSAGE, mikeyOf(invitation)));
    }

    /** A call that the user has not turned down, or has not heard of, gets a dialog of its own. */
    @Override
    void fail(Refusal refusal, boolean unasked) {
        if (unasked) {
            session.service().count(SessionService.Event.FALLBACK);
            delivery.onDemand();
        } else {
            far.reject(refusal);
        }
    }
}
