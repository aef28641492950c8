package org.mcptt.protocol.floor;

import java.util.List;

/**
 * The route of a message through non-controlling functions (TS 24.380 8.2.3.13).
 *
 * @param references floor participant references, unsigned
 */
public record TrackInfo(boolean queueing, String participantType, List<Long> references) {
    public TrackInfo {
        references = List.copyOf(references);
    }
}
