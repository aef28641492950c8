package org.mcptt.media.negotiation;

import org.mcptt.media.CallMedia;
import org.mcptt.protocol.sdp.PayloadFormat;

/**
 * What all the descriptions of one call have in common.
 *
 * @param codec as the initiator offered it
 * @param floorSsrc the floor control server's own
 */
public record CallProfile(
        StreamReader streams, PayloadFormat codec, CallMedia.Options options, int priorityLevels, long floorSsrc) {}
