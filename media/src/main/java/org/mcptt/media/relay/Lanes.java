package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A port pair in use: the whole call's, or one member's own, on which its addresses are learnt. */
final class Lanes {
    private final PortPair ports;
    private final Lane speech;
    private final Lane floor;
    private @Nullable Attendee soleUser;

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

    void dedicateTo(Attendee attendee) {
        soleUser = attendee;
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
