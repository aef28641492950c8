package org.mcptt.lab.media;

import java.util.List;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.SessionDescription;

/**
 * The shape of what a radio offers or answers in one call.
 *
 * @param direction the attribute of the speech line; empty for both ways
 */
public record Streams(boolean floorControl, String direction, KeyManagement keys) {
    public static final Streams USUAL = new Streams(true, "", KeyManagement.NONE);
    public static final Streams FULL_DUPLEX = new Streams(false, "", KeyManagement.NONE);
    /** The listener's in ambient listening (TS 24.379 6.2.1). */
    public static final Streams LISTENING = new Streams(true, "recvonly", KeyManagement.NONE);

    public static final Streams LISTENED_TO = new Streams(true, "sendonly", KeyManagement.NONE);

    /** With a MIKEY message, in base64, on the speech line. */
    public Streams withMikey(String message) {
        return new Streams(
                floorControl, direction, new KeyManagement(List.of(), List.of("key-mgmt:mikey " + message), List.of()));
    }

    /** What is left of these in the answer to an offer (RFC 3264 6.1). */
    Streams answering(SessionDescription offer) {
        List<String> offered = offer.speech().map(MediaDescription::attributes).orElse(List.of());
        String opposite = offered.contains("recvonly") ? "sendonly" : "";
        return new Streams(
                floorControl && offer.floorControl().isPresent(),
                offered.contains("sendonly") ? "recvonly" : opposite,
                keys);
    }
}
