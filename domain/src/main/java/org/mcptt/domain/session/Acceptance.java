package org.mcptt.domain.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * The 200 to an initial INVITE.
 *
 * @param focus the session identity, when the party that accepts hosts the session
 * @param from P-Asserted-Identity
 * @param info {@link McpttInfo#EMPTY} for no such body
 * @param headers Feature-Caps and Resource-Share
 */
public record Acceptance(
        SessionDescription answer,
        @Nullable Identity focus,
        @Nullable Identity from,
        McpttInfo info,
        List<Warning> warnings,
        SipHeaders headers) {
    /** One with no further headers. */
    public Acceptance(
            SessionDescription answer,
            @Nullable Identity focus,
            @Nullable Identity from,
            McpttInfo info,
            List<Warning> warnings) {
        this(answer, focus, from, info, warnings, SipHeaders.EMPTY);
    }
}
