package org.mcptt.media.negotiation;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.PayloadFormat;

/**
 * What is of use in a client's offer or answer. A stream on hold has no address.
 *
 * @param speechLine the index of its speech line
 * @param formats its forms of the call's codec, most preferred first; never empty
 */
record PeerStreams(
        int speechLine,
        Optional<InetSocketAddress> speechAddress,
        List<PayloadFormat> formats,
        Direction direction,
        Optional<Floor> floor) {
    record Floor(int line, Optional<InetSocketAddress> address, FloorParameters parameters) {}

    FloorParameters floorParameters() {
        return floor.map(Floor::parameters).orElse(FloorParameters.NONE);
    }
}
