package org.mcptt.protocol.floor;

import java.util.Collection;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;

/** One floor control message. It is immutable; {@link FloorPackets} reads and writes it. */
public final class FloorMessage {
    /** A field with its value. */
    record Entry<T>(FloorField<T> field, T value) {
        byte[] write() {
            return field.write(value);
        }

        @Override
        public String toString() {
            return field + "=" + Printable.of(String.valueOf(value));
        }
    }

    private final FloorMessageType type;
    private final boolean ackRequired;
    private final long ssrc;
    private final NavigableMap<Integer, Entry<?>> entries;

    FloorMessage(FloorMessageType type, boolean ackRequired, long ssrc, NavigableMap<Integer, Entry<?>> entries) {
        this.type = type;
        this.ackRequired = ackRequired && type.mayAskForAck();
        this.ssrc = ValueFormat.unsigned(ssrc, Integer.SIZE);
        this.entries = entries;
    }

    /** A message with no fields, from SSRC 0. */
    public static FloorMessage of(FloorMessageType type) {
        return new FloorMessage(type, false, 0, new TreeMap<>());
    }

    /** The Floor Ack for this message, from a {@link FloorSource}. */
    public FloorMessage acknowledgement(int source) {
        return of(FloorMessageType.ACK).with(FloorField.SOURCE, source).with(FloorField.MESSAGE_TYPE, type.subtype());
    }

    public <T> FloorMessage with(FloorField<T> field, T value) {
        NavigableMap<Integer, Entry<?>> changed = new TreeMap<>(entries);
        changed.put(field.id(), new Entry<>(field, value));
        return new FloorMessage(type, ackRequired, ssrc, changed);
    }

    public FloorMessage withSsrc(long unsigned) {
        return new FloorMessage(type, ackRequired, unsigned, entries);
    }

    /** Has no effect on a type that may not ask for an acknowledgement. */
    public FloorMessage withAckRequired(boolean required) {
        return new FloorMessage(type, required, ssrc, entries);
    }

    public FloorMessageType type() {
        return type;
    }

    public boolean ackRequired() {
        return ackRequired;
    }

    /** The SSRC of the header, unsigned. Peers differ in what they put here, so it identifies nobody. */
    public long ssrc() {
        return ssrc;
    }

    @SuppressWarnings("unchecked") // An entry is stored under the ID of its own field.
    public <T> Optional<T> get(FloorField<T> field) {
        return Optional.ofNullable((Entry<T>) entries.get(field.id())).map(Entry::value);
    }

    /** In the order of their IDs. */
    Collection<Entry<?>> entries() {
        return entries.values();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FloorMessage message
                && type == message.type
                && ackRequired == message.ackRequired
                && ssrc == message.ssrc
                && entries.equals(message.entries);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, ackRequired, ssrc, entries);
    }

    @Override
    public String toString() {
        return type + (ackRequired ? " (ack required) " : " ") + entries.values();
    }
}
