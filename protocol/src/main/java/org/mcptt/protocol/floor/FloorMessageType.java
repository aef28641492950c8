package org.mcptt.protocol.floor;

import java.util.Arrays;
import java.util.Optional;

/** The messages of TS 24.380 table 8.2.2.1-1. */
public enum FloorMessageType {
    REQUEST(0, false),
    GRANTED(1, true),
    TAKEN(2, true),
    DENY(3, true),
    RELEASE(4, true),
    IDLE(5, true),
    REVOKE(6, false),
    REVOKE_REQUEST(7, false),
    QUEUE_POSITION_REQUEST(8, false),
    QUEUE_POSITION_INFO(9, true),
    ACK(10, false),
    UNICAST_MEDIA_FLOW_CONTROL(11, true),
    QUEUED_FLOOR_REQUESTS(14, true),
    RELEASE_MULTI_TALKER(15, false);

    private final int subtype;
    private final boolean mayAskForAck;

    FloorMessageType(int subtype, boolean mayAskForAck) {
        this.subtype = subtype;
        this.mayAskForAck = mayAskForAck;
    }

    /** The type named by the low four bits of a subtype. */
    public static Optional<FloorMessageType> of(int subtype) {
        return Arrays.stream(values())
                .filter(type -> type.subtype == (subtype & 0x0F))
                .findFirst();
    }

    /** The RTCP APP subtype, without the acknowledgement bit. */
    public int subtype() {
        return subtype;
    }

    public boolean mayAskForAck() {
        return mayAskForAck;
    }
}
