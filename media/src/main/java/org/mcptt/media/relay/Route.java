package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The way to and from one stream of one member. */
final class Route {
    private final Attendee attendee;
    private final Lane lane;
    private @Nullable InetSocketAddress signalled;
    private @Nullable InetSocketAddress current;
    private boolean confirmed;

    Route(Attendee attendee, Lane lane) {
        this.attendee = attendee;
        this.lane = lane;
    }

    Attendee attendee() {
        return attendee;
    }

    UdpSocket socket() {
        return lane.socket();
    }

    /**
     * Takes the address from SDP, or none; true if it is a new one. With the same address as before, one that was
     * learnt is kept but may be learnt anew, which is how a client recovers when its NAT has changed the port.
     */
    boolean signal(@Nullable InetSocketAddress address) {
        confirmed = false;
        if (Objects.equals(address, signalled)) {
            return false;
        }
        signalled = address;
        moveTo(address);
        return true;
    }

    /** A valid packet has come from the current address, which no stranger can now replace. */
    void confirm() {
        confirmed = true;
    }

    /**
     * Moves to the source of a valid packet, if that is the address in the SDP, or if none is confirmed yet and the
     * member's other stream does not come from another host.
     */
    boolean learn(InetSocketAddress source, Route other) {
        boolean sameHost = !other.confirmed
                || other.current == null
                || other.current.getAddress().equals(source.getAddress());
        if (signalled == null || !(source.equals(signalled) || (!confirmed && sameHost))) {
            return false;
        }
        moveTo(source);
        return true;
    }

    private void moveTo(@Nullable InetSocketAddress address) {
        if (current != null) {
            lane.disclaim(current, this);
        }
        current = address;
        if (address != null) {
            lane.claim(address, this);
        }
    }

    /** Whether it has an address, and that address is its own. */
    boolean isOpen() {
        return current != null && lane.owner(current) == this;
    }

    /** Whether it has an address, but another member's. */
    boolean isCutOff() {
        return current != null && !isOpen();
    }

    /** For an open route. Takes over the buffer. */
    void send(ByteBuf datagram) {
        lane.socket().send(datagram, Objects.requireNonNull(current));
    }
}
