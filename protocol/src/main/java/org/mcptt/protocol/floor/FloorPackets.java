package org.mcptt.protocol.floor;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Floor control messages as RTCP APP packets (TS 24.380 8.1.2, RFC 3550 6.7). */
public final class FloorPackets {
    private FloorPackets() {}

    public static List<FloorMessage> read(byte[] datagram) {
        return read(ByteBuffer.wrap(datagram));
    }

    /**
     * The floor messages of a datagram, in order. Other RTCP packets, unknown subtypes and unknown fields are skipped.
     * Throws {@link MalformedException} if any length is wrong. The buffer's position does not move.
     */
    public static List<FloorMessage> read(ByteBuffer datagram) {
        List<FloorMessage> messages = new ArrayList<>();
        for (AppPacket packet : AppPacket.in(datagram, AppPacket.MCPT)) {
            FloorMessageType.of(packet.subtype())
                    .map(type -> new FloorMessage(
                            type, (packet.subtype() & AppPacket.ACK_BIT) != 0, packet.ssrc(), entries(packet)))
                    .ifPresent(messages::add);
        }
        return messages;
    }

    /**
     * Fields go in the order of their IDs. That puts Permission before SSRC, and some clients hang on the reverse.
     * Throws {@link IllegalArgumentException} for a value that does not fit its field.
     */
    public static byte[] write(FloorMessage message) {
        return AppPacket.write(
                AppPacket.MCPT,
                (message.ackRequired() ? AppPacket.ACK_BIT : 0) | message.type().subtype(),
                message.ssrc(),
                message.entries().stream().map(FloorMessage.Entry::write).toList());
    }

    private static NavigableMap<Integer, FloorMessage.Entry<?>> entries(AppPacket packet) {
        NavigableMap<Integer, FloorMessage.Entry<?>> entries = new TreeMap<>();
        packet.fields((id, value) -> FloorField.of(id).ifPresent(field -> readInto(entries, field, value)));
        return entries;
    }

    private static <T> void readInto(
            NavigableMap<Integer, FloorMessage.Entry<?>> entries, FloorField<T> field, ByteBuffer value) {
        field.read(value).ifPresent(read -> entries.putIfAbsent(field.id(), new FloorMessage.Entry<>(field, read)));
    }
}
