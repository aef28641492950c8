package org.mcptt.domain.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;

/**
 * A change to a session. A request that only refreshes the session timer is not one, and never reaches a {@link Leg}.
 *
 * @param offer absent when the media stay as they are
 * @param info {@link McpttInfo#EMPTY} for no such body
 * @param headers as in {@link Invitation}
 */
public record Update(@Nullable SessionDescription offer, McpttInfo info, SipHeaders headers) {

    /** How an update ended. */
    public sealed interface Reply {}

    /** It holds an answer if there was an offer. */
    public record Accepted(@Nullable SessionDescription answer, List<Warning> warnings) implements Reply {}

    /** The session goes on as it was. */
    public record Rejected(Refusal refusal) implements Reply {}
}
