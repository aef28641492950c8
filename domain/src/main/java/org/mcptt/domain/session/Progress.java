package org.mcptt.domain.session;

/**
 * A provisional response.
 *
 * @param unconfirmed P-Answer-State: Unconfirmed (RFC 4964)
 */
public record Progress(int status, boolean unconfirmed) {
    public static final Progress RINGING = new Progress(180, false);
    public static final Progress UNCONFIRMED = new Progress(183, true);
}
