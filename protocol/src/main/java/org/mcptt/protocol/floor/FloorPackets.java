package org.mcptt.protocol.floor;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.rtp.RtpPacket;

/** Floor control messages as RTCP APP packets (TS 24.380 8.1.2, RFC 3550 6.7). */
public final class FloorPackets {
    private static final int VERSION_2 = 0x80;
    private static final int VERSION_MASK = 0xC0;
    private static final int PADDING_BIT = 0x20;
    private static final int ACK_BIT = 0x10;
    private static final int APP = 204;
    private static final int MCPT = 0x4D435054;
    private static final int WORD = 4;
    private static final int SSRC_OFFSET = 4;
    private static final int NAME_OFFSET = 8;
    private static final int HEADER_BYTES = 12;
    private static final int FIRST_LONG_FIELD = 192;

    private FloorPackets() {}

    public static List<FloorMessage> read(byte[] datagram) {
        return read(ByteBuffer.wrap(datagram));
    }

    /**
     * The floor messages of a datagram, in order. Other RTCP packets, unknown subtypes and unknown fields are skipped.
     * Throws {@link MalformedException} if any length is wrong. The buffer's position does not move.
     */
    public static List<FloorMessage> read(ByteBuffer datagram) {
        ByteBuffer in = datagram.slice();
        List<FloorMessage> messages = new ArrayList<>();
        do {
            message(nextPacket(in)).ifPresent(messages::add);
        } while (!onlyZerosLeft(in));
        return messages;
    }

    /**
     * Fields go in the order of their IDs. That puts Permission before SSRC, and some clients hang on the reverse.
     * Throws {@link IllegalArgumentException} for a value that does not fit its field.
     */
    public static byte[] write(FloorMessage message) {
        List<byte[]> fields =
                message.entries().stream().map(FloorMessage.Entry::write).toList();
        int length =
                HEADER_BYTES + fields.stream().mapToInt(field -> field.length).sum();
        ByteBuffer out = ByteBuffer.allocate(length)
                .put((byte) (VERSION_2
                        | (message.ackRequired() ? ACK_BIT : 0)
                        | message.type().subtype()))
                .put((byte) APP)
                .putShort((short) (length / WORD - 1))
                .putInt((int) message.ssrc())
                .putInt(MCPT);
        fields.forEach(out::put);
        return out.array();
    }

    private static ByteBuffer nextPacket(ByteBuffer in) {
        if (in.remaining() < WORD || (in.get(in.position()) & VERSION_MASK) != VERSION_2 || !RtpPacket.isRtcp(in)) {
            throw new MalformedException("not an RTCP packet");
        }
        int length = (Short.toUnsignedInt(in.getShort(in.position() + 2)) + 1) * WORD;
        return take(in, length, "the RTCP packet");
    }

    private static Optional<FloorMessage> message(ByteBuffer packet) {
        if (Byte.toUnsignedInt(packet.get(1)) != APP) {
            return Optional.empty();
        }
        int first = packet.get(0);
        int end =
                packet.limit() - ((first & PADDING_BIT) == 0 ? 0 : Byte.toUnsignedInt(packet.get(packet.limit() - 1)));
        if (end < HEADER_BYTES) {
            throw new MalformedException("the RTCP APP packet is shorter than its header");
        }
        if (packet.getInt(NAME_OFFSET) != MCPT) {
            return Optional.empty();
        }
        long ssrc = Integer.toUnsignedLong(packet.getInt(SSRC_OFFSET));
        ByteBuffer fields = packet.slice(HEADER_BYTES, end - HEADER_BYTES);
        return FloorMessageType.of(first)
                .map(type -> new FloorMessage(type, (first & ACK_BIT) != 0, ssrc, entries(fields)));
    }

    private static NavigableMap<Integer, FloorMessage.Entry<?>> entries(ByteBuffer in) {
        NavigableMap<Integer, FloorMessage.Entry<?>> entries = new TreeMap<>();
        // Trailing zeros are padding, although they look like field 0.
        while (!onlyZerosLeft(in)) {
            int id = Byte.toUnsignedInt(in.get());
            int length = id < FIRST_LONG_FIELD
                    ? Byte.toUnsignedInt(take(in, 1, "a field").get())
                    : Short.toUnsignedInt(take(in, 2, "a field").getShort());
            ByteBuffer value = take(in, length, "a field");
            in.position(Math.min(in.limit(), (in.position() + 3) & ~3));
            FloorField.of(id).ifPresent(field -> readInto(entries, field, value));
        }
        return entries;
    }

    private static <T> void readInto(
            NavigableMap<Integer, FloorMessage.Entry<?>> entries, FloorField<T> field, ByteBuffer value) {
        field.read(value).ifPresent(read -> entries.putIfAbsent(field.id(), new FloorMessage.Entry<>(field, read)));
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
