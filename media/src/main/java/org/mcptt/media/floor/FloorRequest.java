package org.mcptt.media.floor;

/**
 * A request that holds the floor or waits for it.
 *
 * @param priority the effective priority
 */
record FloorRequest(FloorParticipant participant, int priority) {}
