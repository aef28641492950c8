package org.mcptt.participating.preestablished;

import java.util.List;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/** Automatic commencement (6.3.2.2.5.3): Connect offers the call, and its Acknowledge is the answer. */
final class AutomaticCall extends OfferedCall {
    private final SessionDescription answer;

    AutomaticCall(Session session, Delivery delivery) {
        super(session, delivery);
        answer = splice.answer(invitation.offer(), session.media().unasked());
    }

    @Override
    void start() {
        session.take(this, SessionService.Event.CONNECT);
        connect();
    }

    @Override
    public void accepted() {
        super.accepted();
        up = true;
        far.accept(new Acceptance(answer, null, null, McpttInfo.EMPTY, List.of()));
        // Only now: before Connect, the client would take a re-INVITE for a call that is to ring.
        SipHeaders priority = invitation.headers().only("Resource-Priority");
        if (invitation.info().hasIndicators() || !priority.equals(SipHeaders.EMPTY)) {
            brief(new Update(null, invitation.info(), priority, invitation.location(), false));
        }
    }

    /** Connect cannot say that a call is urgent, so a client that has not taken it gets an INVITE that does. */
    @Override
    void fail(Refusal refusal, boolean unasked) {
        super.fail(refusal, unasked || invitation.info().isUrgent());
    }
}
