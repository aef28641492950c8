package org.mcptt.domain.session;

import org.mcptt.protocol.sip.SipHeaders;

/**
 * A provisional response.
 *
 * @param unconfirmed P-Answer-State: Unconfirmed (RFC 4964)
 * @param headers Alert-Info, P-Asserted-Identity, and a P-Answer-State with any other value
 */
public record Progress(int status, boolean unconfirmed, SipHeaders headers) {
    public static final Progress RINGING = new Progress(180, false);
    public static final Progress UNCONFIRMED = new Progress(183, true);

    /** One with no further headers. */
    public Progress(int status, boolean unconfirmed) {
        this(status, unconfirmed, SipHeaders.EMPTY);
    }
}
