package org.mcptt.sip.call;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * What all calls share.
 *
 * @param hostPort where peers reach this server
 * @param sessionSeconds the session interval that this server asks for
 * @param minSessionSeconds the shortest that it accepts
 */
public record CallSettings(String hostPort, long sessionSeconds, long minSessionSeconds) {
    /** How long an INVITE may go without a final response, in either direction. */
    static final Duration MAX_RINGING = Duration.ofMinutes(5);

    /** This server's Contact: a GRUU of the session identity where it is the focus (RFC 4579 3.2). */
    public SipHeaders contact(@Nullable Identity focus) {
        return SipHeaders.of(
                "Contact",
                focus == null
                        ? "<sip:" + hostPort + ">" + Mcptt.CONTACT_TAGS
                        : "<" + focus + ";gr=" + focus.user() + ">" + Mcptt.CONTACT_TAGS + ";isfocus");
    }
}
