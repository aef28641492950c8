package org.mcptt.participating.preestablished;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.domain.session.AbsentLeg;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.media.preestablished.CallControl;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.ReleaseReason;

/**
 * Manual commencement of an emergency call (6.3.2.2.6.3 step 1): a new INVITE with Replaces and the session's media.
 * Once it is accepted, the call has the session's ports and a dialog of its own, and the session is no more.
 */
final class ReplacingCall extends RingingCall {
    /** How RFC 3891 3 has a client refuse Replaces, and how one does that knows no such header. */
    private static final Set<Integer> REPLACES_REFUSED = Set.of(400, 403, 420, 481, 488, 501);

    private Leg invitee = AbsentLeg.INSTANCE;

    ReplacingCall(Session session, Delivery delivery) {
        super(session, delivery);
    }

    @Override
    void start() {
        session.take(this, SessionService.Event.REPLACES);
        invitee = delivery.send(
                new Invitation(
                        invitation.target(),
                        invitation.from(),
                        invitation.info(),
                        keys.addTo(session.media().description()),
                        invitation.focus(),
                        true,
                        invitation.answerMode(),
                        invitation.headers().with(session.dialog().id().replaces()),
                        invitation.location()),
                inviter());
    }

    @Override
    Leg dialog() {
        return invitee;
    }

    /** The client ends the old dialog (RFC 3891 3). If it does not, that is done at the end of the call. */
    @Override
    void commence() {
        session.retire();
        splice.open();
    }

    /** Its release is on the way, and the client has given up the session for it. */
    @Override
    void answeredTooLate() {
        session.release();
    }

    /** A 603 is also the answer for a dialog that has just ended. */
    @Override
    boolean isAboutTheSession(Refusal refusal) {
        return REPLACES_REFUSED.contains(refusal.status()) || (refusal.status() == 603 && session.isRetired());
    }

    @Override
    void declined(Refusal refusal) {
        super.declined(refusal);
        if (refusal.status() == 481) {
            session.release();
        }
    }

    @Override
    void hungUp(Consumer<Leg> farewell) {
        super.sessionEnded(farewell);
    }

    /** The BYE of the old dialog may overtake the 200 of the new one. */
    @Override
    void sessionEnded(Consumer<Leg> farewell) {}

    @Override
    void released(Optional<ReleaseReason> reason) {
        reason.ifPresentOrElse(invitee::release, invitee::release);
        finish(CallControl::vacate);
    }

    /** An emergency does not stop ringing for the client's own. */
    @Override
    void displace() {
        end(CallControl::vacate, Leg::release, Refusal.of(486), true);
    }

    @Override
    void fail(Refusal refusal, boolean unasked) {
        invitee.release();
        super.fail(refusal, unasked);
    }

    @Override
    void unusable(Refusal refusal) {
        invitee.release();
        finish(CallControl::vacate);
        super.unusable(refusal);
        if (up) {
            far.release();
        }
    }
}
