package org.mcptt.sip.hop;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;

/**
 * What the probes of a SIP core or a partner have found.
 *
 * @param since absent before the first result
 */
public record HopState(
        Kind kind, String uri, State state, @Nullable Instant since) {
    /** An entry of sip.core, or another MCPTT server. */
    public enum Kind implements Keyword {
        CORE,
        PEER
    }

    /** UNKNOWN lasts until a probe has its result. */
    public enum State implements Keyword {
        UP,
        DOWN,
        UNKNOWN
    }

    public static HopState unknown(Kind kind, String uri) {
        return new HopState(kind, uri, State.UNKNOWN, null);
    }
}
