package org.mcptt.sip.single;

import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.host.Addressing;
import org.mcptt.sip.host.HostedSession;
import org.mcptt.sip.host.Outcome;

/** Sends a MESSAGE (RFC 3428). */
public final class OutgoingMessage {
    private OutgoingMessage() {}

    /** Call on the session's lane. The result is empty on a 2xx. */
    public static void send(
            HostedSession session,
            Addressing addressing,
            SipHeaders headers,
            Bodies bodies,
            Consumer<Optional<Refusal>> result) {
        SipHeaders all = headers.first("P-Asserted-Identity").isPresent()
                ? headers
                : headers.with("P-Asserted-Identity", "<" + addressing.from() + ">");
        try {
            session.sendInitial(
                    "MESSAGE",
                    addressing,
                    all,
                    bodies,
                    Outcome.of(
                            response -> result.accept(Optional.empty()),
                            refusal -> result.accept(Optional.of(refusal))));
        } catch (MalformedException e) {
            result.accept(Optional.of(Refusal.of(503, e.getMessage())));
        } finally {
            session.close();
        }
    }
}
