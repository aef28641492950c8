package org.mcptt.participating.preestablished;

import java.util.Optional;
import java.util.Set;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sip.SipHeaders;

/** Manual commencement by a re-INVITE in the session's dialog, and then Connect (6.3.2.2.6.3 steps 2 to 5). */
final class ManualCall extends RingingCall {
    /** The session is gone or busy, or the client wants other media than the session's. */
    private static final Set<Integer> NOT_THE_USERS = Set.of(408, 481, 488, 491, 500);

    private Optional<ReleaseReason> lateReason = Optional.empty();

    ManualCall(Session session, Delivery delivery) {
        super(session, delivery);
    }

    /** RFC 5373 keeps both answer mode headers out of a re-INVITE, which is what makes this one ring. */
    @Override
    void start() {
        session.take(this, SessionService.Event.RE_INVITE);
        SipHeaders headers = Mcptt.ACCEPT_CONTACT
                .with(Mcptt.asserting(invitation.from()))
                .with(invitation.headers().without(Invitation.PRIV_ANSWER_MODE));
        session.dialog()
                .invite(
                        new Update(
                                session.media().offerFor(invitation.offer()),
                                invitation.info(),
                                headers,
                                invitation.location(),
                                false),
                        inviter());
    }

    @Override
    void commence() {
        connect();
    }

    @Override
    boolean isAboutTheSession(Refusal refusal) {
        return NOT_THE_USERS.contains(refusal.status());
    }

    /** While it rings, the re-INVITE is cancelled, and the session is taken until that has its response. */
    @Override
    void released(Optional<ReleaseReason> reason) {
        if (up) {
            super.released(reason);
        } else if (stop()) {
            lateReason = reason;
        }
    }

    @Override
    void answeredTooLate() {
        super.released(lateReason);
    }
}
