package org.mcptt.sip.usage;

import org.mcptt.protocol.Refusal;

/** An initial request that awaits its final response. Any thread may answer; only the first answer counts. */
public interface Incoming {
    Request request();

    void refuse(Refusal refusal);
}
