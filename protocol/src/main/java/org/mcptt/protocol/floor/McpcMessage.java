package org.mcptt.protocol.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Warning;

/** One message of pre-established session call control (TS 24.380 8.3). It is immutable. */
public final class McpcMessage {
    /** The subtypes of table 8.3.2-1. */
    public enum Type {
        CONNECT(0),
        DISCONNECT(1),
        ACKNOWLEDGE(2);

        private final int subtype;

        Type(int subtype) {
            this.subtype = subtype;
        }
    }

    private record Entry<T>(McpcField<T> field, T value) {
        static <T> Entry<T> read(McpcField<T> field, ByteBuffer value) {
            return new Entry<>(field, field.read(value));
        }

        byte[] write() {
            return field.write(value);
        }

        @Override
        public String toString() {
            return field.equals(McpcField.PCK_I_MESSAGE)
                    ? field.toString()
                    : field + "=" + Printable.of(String.valueOf(value));
        }
    }

    private final Type type;
    private final boolean ackRequired;
    private final NavigableMap<Integer, Entry<?>> entries;

    private McpcMessage(Type type, boolean ackRequired, NavigableMap<Integer, Entry<?>> entries) {
        this.type = type;
        this.ackRequired = ackRequired;
        this.entries = entries;
    }

    /** It asks for an acknowledgement. */
    public static McpcMessage connect(McpcField.SessionIdentity call) {
        return new McpcMessage(Type.CONNECT, true, new TreeMap<>()).with(McpcField.SESSION_IDENTITY, call);
    }

    /** It asks for an acknowledgement. */
    public static McpcMessage disconnect(McpcField.SessionIdentity call) {
        return new McpcMessage(Type.DISCONNECT, true, new TreeMap<>()).with(McpcField.SESSION_IDENTITY, call);
    }

    public static McpcMessage acknowledge(int reasonCode) {
        return new McpcMessage(Type.ACKNOWLEDGE, false, new TreeMap<>()).with(McpcField.REASON_CODE, reasonCode);
    }

    /** Those of a datagram, read as {@link FloorPackets#read} reads floor messages. */
    public static List<McpcMessage> read(ByteBuffer datagram) {
        List<McpcMessage> messages = new ArrayList<>();
        for (AppPacket packet : AppPacket.in(datagram, AppPacket.MCPC)) {
            for (Type type : Type.values()) {
                if (type.subtype == (packet.subtype() & ~AppPacket.ACK_BIT)) {
                    NavigableMap<Integer, Entry<?>> entries = new TreeMap<>();
                    packet.fields((id, value) ->
                            McpcField.of(id).ifPresent(field -> entries.putIfAbsent(id, Entry.read(field, value))));
                    messages.add(new McpcMessage(
                            type, type != Type.ACKNOWLEDGE && packet.subtype() != type.subtype, entries));
                }
            }
        }
        return messages;
    }

    /** Throws {@link IllegalArgumentException} for a value that does not fit its field. */
    public byte[] toBytes(long ssrc) {
        // The mandatory field goes first, as 8.3.4 and 8.3.5 draw it.
        List<byte[]> fields = entries.values().stream()
                .sorted(Comparator.comparing(entry -> !entry.field().equals(McpcField.SESSION_IDENTITY)))
                .map(Entry::write)
                .toList();
        return AppPacket.write(AppPacket.MCPC, (ackRequired ? AppPacket.ACK_BIT : 0) | type.subtype, ssrc, fields);
    }

    public <T> McpcMessage with(McpcField<T> field, T value) {
        NavigableMap<Integer, Entry<?>> changed = new TreeMap<>(entries);
        changed.put(field.id(), new Entry<>(field, value));
        return new McpcMessage(type, ackRequired, changed);
    }

    /** The same message, if there is no value. */
    public <T> McpcMessage withAny(McpcField<T> field, Optional<T> value) {
        return value.map(present -> with(field, present)).orElse(this);
    }

    /** With as much of the first warning as the field holds. */
    public McpcMessage withWarning(List<Warning> warnings) {
        return withAny(McpcField.WARNING_TEXT, warnings.stream().findFirst().map(warning -> {
            CharBuffer text = CharBuffer.wrap(warning.text());
            UTF_8.newEncoder().encode(text, ByteBuffer.allocate(FloorField.MAX_VALUE_BYTES), true);
            return text.flip().toString();
        }));
    }

    public Type type() {
        return type;
    }

    public boolean ackRequired() {
        return ackRequired;
    }

    @SuppressWarnings("unchecked") // An entry is stored under the ID of its own field.
    public <T> Optional<T> get(McpcField<T> field) {
        return Optional.ofNullable((Entry<T>) entries.get(field.id())).map(Entry::value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof McpcMessage message
                && type == message.type
                && ackRequired == message.ackRequired
                && entries.equals(message.entries);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, ackRequired, entries);
    }

    /** Leaves out the key. */
    @Override
    public String toString() {
        return type + " " + entries.values();
    }
}
