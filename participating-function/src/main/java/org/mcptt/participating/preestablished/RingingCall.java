package org.mcptt.participating.preestablished;

import java.util.function.Consumer;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.PostedLeg;
import org.mcptt.domain.session.Progress;
import org.mcptt.media.preestablished.CallControl;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sdp.SessionDescription;

/** Manual commencement (6.3.2.2.6.3): an INVITE of either kind offers the call, and its responses are relayed. */
abstract class RingingCall extends OfferedCall {
    private boolean rung;

    RingingCall(Session session, Delivery delivery) {
        super(session, delivery);
    }

    /** The 200 has come, and the media follow it. The controlling function is answered next. */
    abstract void commence();

    /** The 200 has come after the call has ended. */
    abstract void answeredTooLate();

    /** Whether a failure is about the request's form, and so says nothing of the user's wish. */
    abstract boolean isAboutTheSession(Refusal refusal);

    /** The client has ended the INVITE's dialog. */
    void hungUp(Consumer<Leg> farewell) {}

    /** Our end of the INVITE. */
    final Leg inviter() {
        return new PostedLeg(session.mailbox(), new ClientLeg(this::change, this::informed, this::hungUp) {
            @Override
            public void ring(Progress progress) {
                if (!isOver()) {
                    rung = true;
                    far.ring(progress);
                }
            }

            @Override
            public void accept(Acceptance acceptance) {
                answered(acceptance);
            }

            @Override
            public void reject(Refusal refusal) {
                declined(refusal);
            }
        });
    }

    private void answered(Acceptance accepted) {
        follow(
                accepted.answer(),
                () -> {
                    if (isOver()) {
                        answeredTooLate();
                        return;
                    }
                    SessionDescription answer = splice.answer(invitation.offer(), accepted.answer());
                    up = true;
                    commence();
                    far.accept(new Acceptance(answer, null, accepted.from(), accepted.info(), accepted.warnings()));
                },
                refusal -> end(CallControl::vacate, Leg::release, refusal, false));
    }

    void declined(Refusal refusal) {
        end(CallControl::vacate, Leg::release, refusal, isAboutTheSession(refusal));
    }

    /** A user who has heard it ring is not rung again, unless it is urgent. */
    @Override
    void fail(Refusal refusal, boolean unasked) {
        super.fail(refusal, unasked && (!rung || invitation.info().isUrgent()));
    }
}
