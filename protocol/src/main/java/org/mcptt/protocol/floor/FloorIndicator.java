package org.mcptt.protocol.floor;

/** The bits of the Floor Indicator field (TS 24.380 8.2.3.15). They describe the call, not the talker. */
public final class FloorIndicator {
    public static final int NORMAL = 0x8000;
    public static final int BROADCAST = 0x4000;
    public static final int SYSTEM = 0x2000;
    public static final int EMERGENCY = 0x1000;
    public static final int IMMINENT_PERIL = 0x0800;
    public static final int QUEUEING = 0x0400;
    public static final int DUAL_FLOOR = 0x0200;
    public static final int TEMPORARY_GROUP = 0x0100;
    public static final int MULTI_TALKER = 0x0080;

    private FloorIndicator() {}
}
