package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.detail.Rtcp;

/** A port pair in use: the whole call's, or one member's own, on which its addresses are learnt. */
final class Lanes {
    private record Routes(Route speech, Route floor) {}

    private final PortPair ports;
    private final Lane speech;
    private final Lane floor;
    private @Nullable Routes soleUser;

    Lanes(PortPair ports) {
        this.ports = ports;
        speech = new Lane(ports.speech());
        floor = new Lane(ports.floor());
    }

    PortPair ports() {
        return ports;
    }

    Lane speech() {
        return speech;
    }

    Lane floor() {
        return floor;
    }

    /** The flag says that nobody else uses these ports. */
    Ways connect(Attendee attendee, boolean alone) {
        Routes routes = new Routes(new Route(attendee, speech), new Route(attendee, floor));
        if (alone) {
            soleUser = routes;
        }
        return new Ways(routes.speech(), routes.floor());
    }

    /** Who sends RTCP from here: the port after that of its speech, or one of its own two. */
    @Nullable
    Attendee reporterAt(InetSocketAddress source) {
        return Stream.of(floor.owner(source), speech.owner(source), speech.owner(Rtcp.speechAddressOf(source)))
                .filter(Objects::nonNull)
                .map(Route::attendee)
                .findFirst()
                .orElse(null);
    }

    /** Learns where the sole user's speech comes from; its route, or null if that cannot be this source. */
    @Nullable
    Route learnSpeech(InetSocketAddress source) {
        return soleUser != null && soleUser.speech().learn(source, soleUser.floor()) ? soleUser.speech() : null;
    }

    /** The same for its floor messages. */
    @Nullable
    Route learnFloor(InetSocketAddress source) {
        return soleUser != null && soleUser.floor().learn(source, soleUser.speech()) ? soleUser.floor() : null;
    }
}
