package org.mcptt.sip.usage;

import javax.servlet.sip.SipServlet;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.RefusedException;

/**
 * The SIP servlet of one function. It gets the initial requests that it claims, reads each into typed values, and
 * hands it to a procedure; it runs on an engine thread and must not block. A {@link RefusedException} or a {@link
 * MalformedException} that it throws becomes the response.
 */
public abstract class FunctionServlet extends SipServlet {
    private static final long serialVersionUID = 1L;

    /** Whether a request is for this function. The first servlet that claims it gets it. */
    public abstract boolean claims(Request request);

    public abstract void onInvite(IncomingInvite invite);

    public abstract void onSubscribe(IncomingSubscribe subscribe);

    /** REGISTER, PUBLISH, MESSAGE and REFER. */
    public abstract void onRequest(IncomingRequest request);

    /** A request within a dialog that has a location body. Every servlet hears of it. */
    public void onLocation(Request request) {}
}
