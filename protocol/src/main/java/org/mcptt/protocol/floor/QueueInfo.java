package org.mcptt.protocol.floor;

/**
 * A request's place in the queue (TS 24.380 8.2.3.5).
 *
 * @param position 1 is the head
 */
public record QueueInfo(int position, int priority) {
    public static final int MAX_POSITION = 253;
    public static final int NOT_QUEUED = 254;
    public static final int UNDISCLOSED = 255;
}
