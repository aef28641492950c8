package org.mcptt.sip.usage;

import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

/** A request that makes no dialog: REGISTER, PUBLISH or MESSAGE. */
public interface IncomingRequest extends Incoming {
    /** Answers 200. */
    void accept(SipHeaders headers, Bodies bodies);
}
