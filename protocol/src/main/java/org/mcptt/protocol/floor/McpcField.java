package org.mcptt.protocol.floor;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.info.SessionType;

/** A field of pre-established session call control (TS 24.380 8.3.3), and the type of its value. */
public final class McpcField<T> {
    /**
     * The m-lines that a call uses, counted from 1.
     *
     * @param control 0 for a call without floor control
     */
    public record MediaStreams(int audio, int control) {}

    /** The call that a message is about. */
    public record SessionIdentity(int type, String uri) {
        public static final int NO_TYPE = 0;
        public static final int PRIVATE = 1;
        public static final int PREARRANGED = 3;
        public static final int CHAT = 4;

        /** The field holds the type too, so a URI that fills all 255 octets does not fit. */
        public static SessionIdentity of(SessionType type, Identity session) {
            int code = switch (type) {
                case PRIVATE, FIRST_TO_ANSWER, AMBIENT_LISTENING -> PRIVATE;
                case PREARRANGED -> PREARRANGED;
                case CHAT -> CHAT;
                case ADHOC -> NO_TYPE;
            };
            return new SessionIdentity(code, session.toString());
        }
    }

    /** With it, a Connect still fits the datagram that clients read. */
    public static final int MAX_MIKEY_BYTES = 1024;

    private static final Map<Integer, McpcField<?>> BY_ID = new HashMap<>();

    public static final McpcField<MediaStreams> MEDIA_STREAMS = define(
            0,
            "Media Streams",
            new ValueFormat<>(in -> new MediaStreams(ValueFormat.get8(in), ValueFormat.get8(in)), (value, out) -> {
                ValueFormat.put8(value.audio(), out);
                ValueFormat.put8(value.control(), out);
            }));
    public static final McpcField<SessionIdentity> SESSION_IDENTITY = define(
            1,
            "MCPTT Session Identity",
            new ValueFormat<>(
                    in -> new SessionIdentity(
                            ValueFormat.get8(in), ValueFormat.TEXT.reader().apply(in)),
                    (value, out) -> {
                        ValueFormat.put8(value.type(), out);
                        ValueFormat.TEXT.writer().accept(value.uri(), out);
                    }));
    public static final McpcField<String> WARNING_TEXT = define(2, "Warning Text", ValueFormat.TEXT);
    public static final McpcField<String> GROUP_IDENTITY = define(3, "MCPTT Group Identity", ValueFormat.TEXT);

    /** Whether the answer is confirmed. */
    public static final McpcField<Boolean> ANSWER_STATE = define(4, "Answer State", ValueFormat.FLAG);

    public static final McpcField<String> INVITING_USER = define(5, "Inviting MCPTT User Identity", ValueFormat.TEXT);

    /** One of {@link McpcReason}'s codes. */
    public static final McpcField<Integer> REASON_CODE = define(6, "Reason Code", ValueFormat.NUMBER);

    /** One of {@link McpcReason}'s causes. */
    public static final McpcField<Integer> REASON_CAUSE = define(7, "Reason Cause", ValueFormat.NUMBER);

    public static final McpcField<String> INVITED_USER = define(8, "Invited MCPTT User Identity", ValueFormat.TEXT);

    /** In hexadecimal. */
    public static final McpcField<String> PCK_I_MESSAGE = define(192, "PCK I_MESSAGE", ValueFormat.HEX);

    private final int id;
    private final String name;
    private final ValueFormat<T> format;

    private McpcField(int id, String name, ValueFormat<T> format) {
        this.id = id;
        this.name = name;
        this.format = format;
    }

    private static <T> McpcField<T> define(int id, String name, ValueFormat<T> format) {
        McpcField<T> field = new McpcField<>(id, name, format);
        BY_ID.put(id, field);
        return field;
    }

    static Optional<McpcField<?>> of(int id) {
        return Optional.ofNullable(BY_ID.get(id));
    }

    int id() {
        return id;
    }

    T read(ByteBuffer value) {
        try {
            return format.reader().apply(value);
        } catch (BufferUnderflowException e) {
            throw new MalformedException("the " + name + " field is too short");
        }
    }

    byte[] write(T value) {
        ByteBuffer out = ByteBuffer.allocate(MAX_MIKEY_BYTES);
        try {
            format.writer().accept(value, out);
        } catch (BufferOverflowException e) {
            throw new IllegalArgumentException(name + " is too long", e);
        }
        return AppPacket.field(id, out.flip());
    }

    @Override
    public String toString() {
        return name;
    }
}
