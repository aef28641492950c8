package org.mcptt.protocol.floor;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.rtp.RtpPacket;

/** One RTCP APP packet (RFC 3550 6.7) with the fields of TS 24.380 8.1.3. It is a view of the datagram that it came in. */
public final class AppPacket {
    /** The name of floor control. */
    public static final int MCPT = 0x4D435054;

    /** The name of pre-established session call control. */
    public static final int MCPC = 0x4D435043;

    static final int ACK_BIT = 0x10;

    private static final int VERSION_2 = 0x80;
    private static final int VERSION_MASK = 0xC0;
    private static final int PADDING_BIT = 0x20;
    private static final int SUBTYPE_MASK = 0x1F;
    private static final int APP = 204;
    private static final int WORD = 4;
    private static final int SSRC_OFFSET = 4;
    private static final int NAME_OFFSET = 8;
    private static final int HEADER_BYTES = 12;
    private static final int FIRST_LONG_FIELD = 192;

    private final ByteBuffer packet;
    private final int end;

    private AppPacket(ByteBuffer packet) {
        this.packet = packet;
        int padding = (packet.get(0) & PADDING_BIT) == 0 ? 0 : Byte.toUnsignedInt(packet.get(packet.limit() - 1));
        end = packet.limit() - padding;
        if (end < HEADER_BYTES) {
            throw new MalformedException("the RTCP APP packet is shorter than its header");
        }
    }

    /**
     * The APP packets of a datagram that have this name, in order. Throws {@link MalformedException} if any length is
     * wrong. The buffer's position does not move.
     */
    public static List<AppPacket> in(ByteBuffer datagram, int name) {
        ByteBuffer in = datagram.slice();
        List<AppPacket> packets = new ArrayList<>();
        do {
            ByteBuffer next = nextPacket(in);
            if (Byte.toUnsignedInt(next.get(1)) == APP) {
                AppPacket packet = new AppPacket(next);
                if (next.getInt(NAME_OFFSET) == name) {
                    packets.add(packet);
                }
            }
        } while (!onlyZerosLeft(in));
        return packets;
    }

    /** The fields are whole: ID, length, value and padding. */
    static byte[] write(int name, int subtype, long ssrc, List<byte[]> fields) {
        int length =
                HEADER_BYTES + fields.stream().mapToInt(field -> field.length).sum();
        ByteBuffer out = ByteBuffer.allocate(length)
                .put((byte) (VERSION_2 | subtype))
                .put((byte) APP)
                .putShort((short) (length / WORD - 1))
                .putInt((int) ssrc)
                .putInt(name);
        fields.forEach(out::put);
        return out.array();
    }

    /** A whole field. Throws {@link IllegalArgumentException} for a value that does not fit. */
    static byte[] field(int id, ByteBuffer value) {
        int lengthBytes = id < FIRST_LONG_FIELD ? 1 : 2;
        int length = (int) ValueFormat.unsigned(value.remaining(), lengthBytes * Byte.SIZE);
        ByteBuffer out =
                ByteBuffer.allocate((1 + lengthBytes + length + 3) & ~3).put((byte) id);
        return (lengthBytes == 1 ? out.put((byte) length) : out.putShort((short) length))
                .put(value)
                .array();
    }

    /** With the acknowledgement bit. */
    int subtype() {
        return packet.get(0) & SUBTYPE_MASK;
    }

    /** Unsigned. */
    public long ssrc() {
        return Integer.toUnsignedLong(packet.getInt(SSRC_OFFSET));
    }

    /** A copy of the packet, from this SSRC. */
    public byte[] from(long ssrc) {
        return ByteBuffer.allocate(packet.limit())
                .put(packet.duplicate())
                .putInt(SSRC_OFFSET, (int) ssrc)
                .array();
    }

    /** Passes on the ID and the value of each field. */
    void fields(BiConsumer<Integer, ByteBuffer> reader) {
        ByteBuffer in = packet.slice(HEADER_BYTES, end - HEADER_BYTES);
        // Trailing zeros are padding, although they look like field 0.
        while (!onlyZerosLeft(in)) {
            int id = Byte.toUnsignedInt(in.get());
            int length = id < FIRST_LONG_FIELD
                    ? Byte.toUnsignedInt(take(in, 1, "a field").get())
                    : Short.toUnsignedInt(take(in, 2, "a field").getShort());
            ByteBuffer value = take(in, length, "a field");
            in.position(Math.min(in.limit(), (in.position() + 3) & ~3));
            reader.accept(id, value);
        }
    }

    private static ByteBuffer nextPacket(ByteBuffer in) {
        if (in.remaining() < WORD || (in.get(in.position()) & VERSION_MASK) != VERSION_2 || !RtpPacket.isRtcp(in)) {
            throw new MalformedException("not an RTCP packet");
        }
        int length = (Short.toUnsignedInt(in.getShort(in.position() + 2)) + 1) * WORD;
        return take(in, length, "the RTCP packet");
    }

    private static ByteBuffer take(ByteBuffer in, int length, String what) {
        if (length > in.remaining()) {
            throw new MalformedException(what + " needs " + length + " bytes and has " + in.remaining());
        }
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static boolean onlyZerosLeft(ByteBuffer in) {
        for (int i = in.position(); i < in.limit(); i++) {
            if (in.get(i) != 0) {
                return false;
            }
        }
        return true;
    }
}
