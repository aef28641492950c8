package org.mcptt.media.detail;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.protocol.floor.AppPacket;
import org.mcptt.protocol.rtp.RtpPacket;

/** Looks into compound RTCP packets (RFC 3550 6.1). It passes over faults, since a broken packet is worth showing too. */
public final class Rtcp {
    private static final int VERSION_MASK = 0xC0;
    private static final int VERSION_2 = 0x80;
    private static final int APP = 204;
    private static final int NAME_OFFSET = 8;
    private static final int WORD = 4;

    private Rtcp() {}

    /** Whether a datagram has a message of TS 24.380: floor control, or call control on a pre-established session. */
    public static boolean hasControlMessage(ByteBuffer datagram) {
        for (ByteBuffer packet : packets(datagram)) {
            int name = typeOf(packet) == APP && packet.limit() >= NAME_OFFSET + WORD ? packet.getInt(NAME_OFFSET) : 0;
            if (name == AppPacket.MCPT || name == AppPacket.MCPC) {
                return true;
            }
        }
        return false;
    }

    /** Where the RTP is that goes with RTCP from this address (RFC 3550 11). */
    public static InetSocketAddress speechAddressOf(InetSocketAddress rtcp) {
        return new InetSocketAddress(rtcp.getAddress(), Math.max(0, rtcp.getPort() - 1));
    }

    /** Views of the packets, as far as they are RTCP. The last may be cut short. */
    static List<ByteBuffer> packets(ByteBuffer datagram) {
        List<ByteBuffer> packets = new ArrayList<>();
        ByteBuffer rest = datagram.slice();
        while (rest.limit() >= WORD && (rest.get(0) & VERSION_MASK) == VERSION_2 && RtpPacket.isRtcp(rest)) {
            int length = Math.min(rest.limit(), (Short.toUnsignedInt(rest.getShort(2)) + 1) * WORD);
            packets.add(rest.slice(0, length));
            rest = rest.slice(length, rest.limit() - length);
        }
        return packets;
    }

    static int typeOf(ByteBuffer packet) {
        return Byte.toUnsignedInt(packet.get(1));
    }
}
