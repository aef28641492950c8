package org.mcptt.media.detail;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What a client says of the voice that it hears (RFC 3550 6.4.1, 6.4.2). Of several sources, each figure is the worst.
 *
 * @param fractionLost in 256ths, since its last report
 * @param jitter in units of the RTP timestamp
 */
public record ReceptionReport(int fractionLost, long jitter) {
    private static final int SENDER_REPORT = 200;
    private static final int RECEIVER_REPORT = 201;
    private static final int COUNT_MASK = 0x1F;
    private static final int HEADER_BYTES = 8;
    private static final int SENDER_INFO_BYTES = 20;
    private static final int BLOCK_BYTES = 24;
    private static final int FRACTION_OFFSET = 4;
    private static final int JITTER_OFFSET = 12;

    /** Empty unless the datagram is RTCP with a whole report block. It never throws, and the position does not move. */
    public static Optional<ReceptionReport> in(ByteBuffer datagram) {
        int fraction = -1;
        long jitter = 0;
        for (ByteBuffer packet : Rtcp.packets(datagram)) {
            int type = Rtcp.typeOf(packet);
            int blocks = type == SENDER_REPORT || type == RECEIVER_REPORT ? packet.get(0) & COUNT_MASK : 0;
            int first = HEADER_BYTES + (type == SENDER_REPORT ? SENDER_INFO_BYTES : 0);
            int end = Math.min(packet.limit(), first + blocks * BLOCK_BYTES);
            for (int block = first; block + BLOCK_BYTES <= end; block += BLOCK_BYTES) {
                fraction = Math.max(fraction, Byte.toUnsignedInt(packet.get(block + FRACTION_OFFSET)));
                jitter = Math.max(jitter, Integer.toUnsignedLong(packet.getInt(block + JITTER_OFFSET)));
            }
        }
        return fraction < 0 ? Optional.empty() : Optional.of(new ReceptionReport(fraction, jitter));
    }
}
