package org.mcptt.sip.host;

import javax.servlet.sip.Rel100Exception;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.transport.Arrival;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;

/** A response to one of this server's requests. */
public final class Response {
    private final HostedSession session;
    private final Arrival arrival;
    private final SipServletResponseImpl response;

    Response(HostedSession session, Arrival arrival, SipServletResponseImpl response) {
        this.session = session;
        this.arrival = arrival;
        this.response = response;
    }

    public Arrival arrival() {
        return arrival;
    }

    /** Acknowledges a reliable provisional response, within its own early dialog (RFC 3262 4). */
    public void sendPrack() {
        try {
            session.send(
                    (SipServletRequestImpl) response.createPrack(), SipHeaders.EMPTY, Bodies.NONE, Outcome.IGNORED);
        } catch (Rel100Exception e) {
            throw new IllegalStateException("only a response to an INVITE is reliable", e);
        }
    }
}
