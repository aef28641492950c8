package org.mcptt.media.negotiation;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.sdp.PayloadFormat;

/**
 * What is agreed with either peer of a pre-established session: its client, or the controlling function of its call.
 *
 * @param toPeer the form of the voice that the peer is sent
 * @param fromPeer the payload types that it may send
 * @param ssrc its mc_floor_ssrc
 */
public record PeerTerms(
        Optional<InetSocketAddress> speech,
        Optional<InetSocketAddress> control,
        VoiceFormat toPeer,
        Map<Integer, Packing> fromPeer,
        OptionalLong ssrc) {

    /** Where two formats have one payload type, the first counts. */
    static Map<Integer, Packing> packings(Stream<PayloadFormat> formats) {
        return formats.collect(
                Collectors.toUnmodifiableMap(PayloadFormat::payloadType, Codecs::packing, (first, later) -> first));
    }
}
