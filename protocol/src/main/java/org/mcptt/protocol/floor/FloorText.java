package org.mcptt.protocol.floor;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** The messages of a datagram for a person to read: each by its name in TS 24.380, and one field to a line. */
public final class FloorText {
    /** The bits of {@link FloorIndicator}, from the highest down. */
    private static final List<String> INDICATORS = List.of(
            "normal call",
            "broadcast call",
            "system call",
            "emergency call",
            "imminent peril call",
            "queueing",
            "dual floor",
            "temporary group call",
            "multi-talker");

    private static final Map<Integer, String> DENIALS = Map.of(
            1, "another client has permission",
            2, "internal error",
            3, "only one participant",
            4, "retry-after timer has not expired",
            5, "receive only",
            6, "no resources",
            7, "queue full");
    private static final Map<Integer, String> REVOCATIONS = Map.of(
            1, "only one client",
            2, "media burst too long",
            3, "no permission to send media",
            4, "pre-empted",
            6, "no resources",
            7, "revoked by another client");
    private static final Map<Integer, String> REASON_CODES = Map.of(
            McpcReason.ACCEPTED, "accepted",
            McpcReason.BUSY, "busy",
            McpcReason.NOT_ACCEPTED, "not accepted",
            McpcReason.MIKEY_FAILED, "MIKEY-SAKKE authentication failed",
            McpcReason.INTEGRITY_FAILED, "integrity check failed",
            McpcReason.DECRYPTION_FAILED, "cannot decrypt XML");
    private static final Map<Integer, String> REASON_CAUSES = Map.of(
            McpcReason.CAUSE_BUSY, "busy",
            McpcReason.CAUSE_MIKEY_FAILED, "MIKEY-SAKKE authentication failed",
            McpcReason.CAUSE_INTEGRITY_FAILED, "integrity check failed",
            McpcReason.CAUSE_DECRYPTION_FAILED, "cannot decrypt XML",
            McpcReason.CAUSE_PRIVATE_CALL_LIMIT, "time limit of a private call");

    private FloorText() {}

    /** Throws {@link MalformedException} if any length is wrong. A key is left out. */
    public static String of(byte[] datagram) {
        StringBuilder text = new StringBuilder();
        for (McpcMessage message : McpcMessage.read(ByteBuffer.wrap(datagram))) {
            text.append(title(message.type().name(), message.ackRequired()));
            IntStream.range(0, McpcField.PCK_I_MESSAGE.id() + 1)
                    .boxed()
                    .<McpcField<?>>flatMap(id -> McpcField.of(id).stream())
                    .forEach(field -> message.get(field).ifPresent(value -> line(text, field, words(field, value))));
        }
        for (FloorMessage message : FloorPackets.read(datagram)) {
            text.append(title("FLOOR_" + message.type().name(), message.ackRequired()));
            for (FloorMessage.Entry<?> entry : message.entries()) {
                line(text, entry.field(), words(message.type(), entry.field(), entry.value()));
            }
        }
        return text.toString();
    }

    private static String title(String name, boolean ackRequired) {
        String title = Stream.of(name.split("_"))
                .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" "));
        return title + (ackRequired ? " (to be acknowledged)\n" : "\n");
    }

    private static void line(StringBuilder text, Object field, String value) {
        text.append(field).append(": ").append(Printable.of(value)).append('\n');
    }

    private static String words(McpcField<?> field, Object value) {
        if (value instanceof McpcField.SessionIdentity session) {
            return session.uri();
        }
        if (value instanceof McpcField.MediaStreams streams) {
            return "audio in m-line " + streams.audio() + ", control in m-line " + streams.control();
        }
        if (value instanceof Integer code) {
            return numbered(code, field.equals(McpcField.REASON_CODE) ? REASON_CODES : REASON_CAUSES);
        }
        return field.equals(McpcField.PCK_I_MESSAGE) ? "masked" : plain(value);
    }

    private static String words(FloorMessageType type, FloorField<?> field, Object value) {
        if (value instanceof RejectCause cause) {
            String phrase = cause.phrase().isEmpty() ? "" : " (" + cause.phrase() + ")";
            return numbered(cause.code(), type == FloorMessageType.DENY ? DENIALS : REVOCATIONS) + phrase;
        }
        if (value instanceof QueueInfo queue) {
            return "position " + queue.position() + ", priority " + queue.priority();
        }
        if (value instanceof Integer bits && field.equals(FloorField.INDICATOR)) {
            return IntStream.range(0, INDICATORS.size())
                    .filter(bit -> (bits & (FloorIndicator.NORMAL >> bit)) != 0)
                    .mapToObj(INDICATORS::get)
                    .collect(Collectors.joining(", "));
        }
        return field.equals(FloorField.DURATION) ? value + " s" : plain(value);
    }

    private static String numbered(int code, Map<Integer, String> meanings) {
        return code + ", " + meanings.getOrDefault(code, "another reason");
    }

    private static String plain(Object value) {
        if (value instanceof Boolean flag) {
            return flag ? "yes" : "no";
        }
        return value.toString();
    }
}
