package org.mcptt.sip.usage;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * Sends initial requests. Any thread may call, and no method blocks. A request that gets no answer is refused with 408,
 * and one that cannot be sent with 503.
 */
public interface SipClient {
    /** A parameter of a next hop: the far port of a connection that the peer opened, which is used while it lasts. */
    String CONNECTION = "connected-port";

    /**
     * Sends an INVITE to the invitation's target.
     *
     * @param nextHop the SIP URI to route it through
     */
    Leg invite(String nextHop, Invitation invitation, Leg inviter);

    /** Sends a MESSAGE. The stage completes empty on a 2xx, and otherwise with the refusal. */
    CompletionStage<Optional<Refusal>> message(
            String nextHop, Identity from, Identity to, SipHeaders headers, Bodies bodies);
}
