package org.mcptt.sip.usage;

import java.util.function.UnaryOperator;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;

/** An initial INVITE. It is refused outright, or becomes a {@link Leg}. */
public interface IncomingInvite extends Incoming {
    /**
     * The request in typed values. Its sender is the first asserted identity, or else From, which proves nothing.
     * Throws {@link org.mcptt.protocol.MalformedException} for a body that cannot be read, and refuses with 488 when
     * there is no offer.
     */
    Invitation invitation();

    /**
     * Takes the invitation up.
     *
     * @param invitee given the inviter's leg, returns the party that is to hear from it. It is called at once, on this
     *     thread. If a CANCEL has come already, the party then gets its release.
     */
    void bind(UnaryOperator<Leg> invitee);

    /** For an INVITE that sets up a pre-established session. */
    default SessionDialog dialog() {
        throw new RefusedException(Refusal.notAllowed("pre-established session not supported"));
    }
}
