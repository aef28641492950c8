package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where one stream of a peer is: the address in its SDP, or one that has been learnt. */
final class Endpoint {
    private @Nullable InetSocketAddress signalled;
    private @Nullable InetSocketAddress current;
    private boolean confirmed;

    @Nullable
    InetSocketAddress address() {
        return current;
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
        current = address;
        return true;
    }

    /** A valid packet has come from the current address, which no stranger can now replace. */
    void confirm() {
        confirmed = true;
    }

    /**
     * Moves to the source of a valid packet, if that is the address in the SDP, or if none is confirmed yet and the
     * peer's other stream does not come from another host.
     */
    boolean learn(InetSocketAddress source, Endpoint other) {
        boolean sameHost = !other.confirmed
                || other.current == null
                || other.current.getAddress().equals(source.getAddress());
        if (signalled == null || !(source.equals(signalled) || (!confirmed && sameHost))) {
            return false;
        }
        current = source;
        return true;
    }
}
