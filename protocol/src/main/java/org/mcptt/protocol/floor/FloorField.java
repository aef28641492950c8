package org.mcptt.protocol.floor;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.protocol.MalformedException;

/** A field of TS 24.380 8.2.3, and the type of its value. Identities are the sender's text, unchecked. */
public final class FloorField<T> {
    public static final int MAX_VALUE_BYTES = 255;

    private static final Map<Integer, FloorField<?>> BY_ID = new HashMap<>();

    public static final FloorField<Integer> PRIORITY = define(0, 102, "Floor Priority", ValueFormat.OCTET);
    /** In seconds. */
    public static final FloorField<Integer> DURATION = define(1, 103, "Duration", ValueFormat.NUMBER);

    public static final FloorField<RejectCause> REJECT_CAUSE = define(2, 104, "Reject Cause", ValueFormat.CAUSE);
    public static final FloorField<QueueInfo> QUEUE_INFO = define(3, 105, "Queue Info", ValueFormat.QUEUE);
    public static final FloorField<String> GRANTED_PARTY = define(4, 106, "Granted Party's Identity", ValueFormat.TEXT);
    public static final FloorField<Boolean> PERMISSION =
            define(5, 108, "Permission to Request the Floor", ValueFormat.FLAG);
    public static final FloorField<String> USER_ID = define(6, 109, "User ID", ValueFormat.TEXT);
    public static final FloorField<Integer> QUEUE_SIZE = define(7, 110, "Queue Size", ValueFormat.NUMBER);
    public static final FloorField<Integer> SEQUENCE_NUMBER =
            define(8, 111, "Message Sequence Number", ValueFormat.NUMBER);
    public static final FloorField<String> QUEUED_USER_ID = define(9, 112, "Queued User ID", ValueFormat.TEXT);
    /** One of {@link FloorSource}. */
    public static final FloorField<Integer> SOURCE = define(10, 113, "Source", ValueFormat.NUMBER);

    public static final FloorField<TrackInfo> TRACK_INFO = define(11, 114, "Track Info", ValueFormat.TRACK);
    /** The {@link FloorMessageType#subtype} that is acknowledged. */
    public static final FloorField<Integer> MESSAGE_TYPE = define(12, 115, "Message Type", ValueFormat.SUBTYPE);
    /** Bits of {@link FloorIndicator}. */
    public static final FloorField<Integer> INDICATOR = define(13, 116, "Floor Indicator", ValueFormat.NUMBER);
    /** Unsigned. */
    public static final FloorField<Long> AUDIO_SSRC = define(14, "Audio SSRC", ValueFormat.SSRC);

    public static final FloorField<List<String>> GRANTED_USERS = define(15, "List of Granted Users", ValueFormat.TEXTS);
    public static final FloorField<List<Long>> SSRCS = define(16, "List of SSRCs", ValueFormat.SSRCS);
    public static final FloorField<String> FUNCTIONAL_ALIAS = define(17, "Functional Alias", ValueFormat.TEXT);
    public static final FloorField<List<String>> FUNCTIONAL_ALIASES =
            define(18, "List of Functional Aliases", ValueFormat.TEXTS);
    public static final FloorField<FloorLocation> LOCATION = define(19, "Location", ValueFormat.LOCATION);
    /** In hexadecimal: a count, then the type and value of each. */
    public static final FloorField<String> LOCATIONS = define(20, "List of Locations", ValueFormat.HEX);

    public static final FloorField<Integer> QUEUED_REQUESTS_PURPOSE =
            define(21, "Queued Floor Requests Purpose", ValueFormat.NUMBER);
    public static final FloorField<List<String>> QUEUED_USERS = define(22, "List of Queued Users", ValueFormat.TEXTS);
    public static final FloorField<Integer> RESPONSE_STATE = define(23, "Response State", ValueFormat.NUMBER);
    public static final FloorField<Integer> MEDIA_FLOW_CONTROL =
            define(24, "Media Flow Control Indicator", ValueFormat.OCTET);
    public static final FloorField<String> REVOKE_REQUEST_USER_ID =
            define(25, "Floor Revoke Request User ID", ValueFormat.TEXT);

    private final int id;
    private final String name;
    private final ValueFormat<T> format;

    private FloorField(int id, String name, ValueFormat<T> format) {
        this.id = id;
        this.name = name;
        this.format = format;
    }

    private static <T> FloorField<T> define(int id, String name, ValueFormat<T> format) {
        FloorField<T> field = new FloorField<>(id, name, format);
        BY_ID.put(id, field);
        return field;
    }

    /** A field that had another ID before V13.3.0, which is still read. */
    private static <T> FloorField<T> define(int id, int earlyId, String name, ValueFormat<T> format) {
        FloorField<T> field = define(id, name, format);
        BY_ID.put(earlyId, field);
        return field;
    }

    static Optional<FloorField<?>> of(int id) {
        return Optional.ofNullable(BY_ID.get(id));
    }

    public int id() {
        return id;
    }

    /**
     * Empty for a faulty field of a later release, which costs the message no more than an unknown one (8.1.4). A fault
     * in an original field throws: nothing else tells a floor message from a private format under the same name.
     */
    Optional<T> read(ByteBuffer value) {
        try {
            return Optional.of(format.reader().apply(value));
        } catch (BufferUnderflowException e) {
            if (id > AUDIO_SSRC.id) {
                return Optional.empty();
            }
            throw new MalformedException("the " + name + " field is too short");
        }
    }

    /** The whole field: ID, length, value and padding. */
    byte[] write(T value) {
        ByteBuffer out = ByteBuffer.allocate(MAX_VALUE_BYTES);
        try {
            format.writer().accept(value, out);
        } catch (BufferOverflowException e) {
            throw new IllegalArgumentException(name + " is longer than " + MAX_VALUE_BYTES + " bytes", e);
        }
        return AppPacket.field(id, out.flip());
    }

    @Override
    public String toString() {
        return name;
    }
}
