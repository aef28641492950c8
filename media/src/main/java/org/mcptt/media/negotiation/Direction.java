package org.mcptt.media.negotiation;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/** The direction of a stream, as the author of a description sees it (RFC 3264 5.1). */
enum Direction {
    SENDRECV,
    SENDONLY,
    RECVONLY,
    INACTIVE;

    static Direction of(SessionDescription description, MediaDescription line) {
        return Stream.concat(line.attributes().stream(), description.attributes().stream())
                .flatMap(attribute ->
                        Arrays.stream(values()).filter(value -> value.name().equalsIgnoreCase(attribute)))
                .findFirst()
                .orElse(SENDRECV);
    }

    static Direction ofSpeech(SessionDescription description) {
        return of(description, description.speech().orElseThrow());
    }

    boolean sends() {
        return this == SENDRECV || this == SENDONLY;
    }

    boolean receives() {
        return this == SENDRECV || this == RECVONLY;
    }

    /** The same stream as the other side sees it. */
    Direction reversed() {
        return switch (this) {
            case SENDONLY -> RECVONLY;
            case RECVONLY -> SENDONLY;
            case SENDRECV, INACTIVE -> this;
        };
    }

    /** What both allow. */
    Direction within(Direction limit) {
        if (this == SENDRECV) {
            return limit;
        }
        return limit == SENDRECV || limit == this ? this : INACTIVE;
    }

    /** A speech line of ours with this direction. */
    MediaDescription speech(int port, List<PayloadFormat> formats) {
        return MediaDescription.speech(
                port, formats, List.of("ptime:20", "maxptime:240", name().toLowerCase(Locale.ROOT)));
    }
}
