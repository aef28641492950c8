package org.mcptt.protocol.sdp;

import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.StringJoiner;
import org.mcptt.protocol.sip.HeaderValue;

/**
 * The fmtp parameters of a floor control line (TS 24.380 12.1.2).
 *
 * @param queueing mc_queueing
 * @param priority mc_priority
 * @param granted mc_granted: in an offer, that a grant may come in the answer; in an answer, the grant
 * @param implicitRequest mc_implicit_request
 * @param audioSsrc mc_ssrc, unsigned
 * @param floorSsrc mc_floor_ssrc, unsigned: what the peer is to put in floor messages to the author of this SDP
 */
public record FloorParameters(
        boolean queueing,
        OptionalInt priority,
        boolean granted,
        boolean implicitRequest,
        OptionalLong audioSsrc,
        OptionalLong floorSsrc) {
    public static final String NO_FLOOR_CONTROL = "mc_no_floor_ctrl";

    public static final FloorParameters NONE = parse("");

    /** Unknown parameters, and numbers out of range, count as not offered. */
    public static FloorParameters parse(String text) {
        HeaderValue list = HeaderValue.parse("fmtp;" + text);
        return new FloorParameters(
                // Some clients drop a syllable.
                list.has("mc_queueing") || list.has("mc_queing") || list.has("mc_queuing"),
                number(list, "mc_priority", 255).stream()
                        .mapToInt(Math::toIntExact)
                        .findFirst(),
                list.has("mc_granted"),
                list.has("mc_implicit_request"),
                number(list, "mc_ssrc", 0xFFFF_FFFFL),
                number(list, "mc_floor_ssrc", 0xFFFF_FFFFL));
    }

    /** Without what concerns one floor request, and so holds for one offer and answer alone. */
    public FloorParameters lasting() {
        return requesting(false);
    }

    /** The lasting ones, with or without mc_implicit_request. */
    public FloorParameters requesting(boolean floor) {
        return new FloorParameters(queueing, priority, false, floor, OptionalLong.empty(), floorSsrc);
    }

    public FloorParameters withFloorSsrc(OptionalLong ssrc) {
        return new FloorParameters(queueing, priority, granted, implicitRequest, audioSsrc, ssrc);
    }

    private static OptionalLong number(HeaderValue list, String name, long max) {
        return list.parameter(name).stream()
                .filter(text -> text.matches("\\d{1,10}"))
                .mapToLong(Long::parseLong)
                .filter(value -> value <= max)
                .findFirst();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(";");
        if (queueing) {
            text.add("mc_queueing");
        }
        priority.ifPresent(value -> text.add("mc_priority=" + value));
        if (granted) {
            text.add("mc_granted");
        }
        if (implicitRequest) {
            text.add("mc_implicit_request");
        }
        audioSsrc.ifPresent(value -> text.add("mc_ssrc=" + value));
        floorSsrc.ifPresent(value -> text.add("mc_floor_ssrc=" + value));
        return text.toString();
    }
}
