package org.mcptt.sip.host;

import java.util.Optional;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.mobicents.servlet.sip.message.SipServletMessageImpl;

/**
 * The application's main servlet. The engine calls it on the lane that is delivering a message, so it only notes what
 * it was given: the application goes on from there once the engine has returned, and never runs inside its locks.
 */
final class MainServlet extends SipServlet {
    private static final long serialVersionUID = 1L;
    private static final ThreadLocal<SipServletMessageImpl> DISPATCHED = new ThreadLocal<>();

    /** Runs a delivery, and returns the message if the engine passed it on. */
    static <M extends SipServletMessageImpl> Optional<M> dispatched(Class<M> type, Runnable delivery) {
        try {
            delivery.run();
            return Optional.ofNullable(DISPATCHED.get()).map(type::cast);
        } finally {
            DISPATCHED.remove();
        }
    }

    @Override
    protected void doRequest(SipServletRequest request) {
        DISPATCHED.set((SipServletMessageImpl) request);
    }

    @Override
    protected void doResponse(SipServletResponse response) {
        DISPATCHED.set((SipServletMessageImpl) response);
    }
}
