package org.mcptt.sip.host;

import org.mcptt.protocol.sip.SipMessage;

/** What a session is used for (RFC 5057): a call or a subscription. Every method is called on the session's lane. */
public interface Usage {
    /** Looks at a request within the dialog before it gets a transaction, and throws to refuse it. */
    void screen(SipMessage request);

    /** A request within the dialog that has passed {@link #screen}. */
    void onRequest(ServerExchange exchange);

    /** An ACK for a 2xx. It may be a copy, or one that nobody waits for. */
    default void onAck(SipMessage ack, long sequence) {}

    /** The peer has cancelled the INVITE that opened the session. */
    default void onCancel() {}
}
