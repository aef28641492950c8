package org.mcptt.protocol.floor;

/** The values of the Source field (TS 24.380 8.2.3.12). */
public final class FloorSource {
    public static final int PARTICIPANT = 0;
    public static final int PARTICIPATING_FUNCTION = 1;
    public static final int CONTROLLING_FUNCTION = 2;
    public static final int NON_CONTROLLING_FUNCTION = 3;

    private FloorSource() {}
}
