package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.ice.BindingRequest;
import org.mcptt.protocol.ice.IceCredentials;

/** One socket of a pre-established session, and where its client is: by ICE (RFC 8445), by SDP, or as learnt. */
final class ClientPort {
    private final UdpSocket socket;
    private final Endpoint endpoint = new Endpoint();
    private Optional<IceCredentials> ice = Optional.empty();
    private int component = 1;
    private @Nullable Nomination nomination;

    /** The username changes when the client restarts its checks, which then count afresh. */
    private record Nomination(InetSocketAddress source, String username, long priority) {}

    ClientPort(UdpSocket socket) {
        this.socket = socket;
    }

    /**
     * Takes what has been negotiated; true if the client is now somewhere else.
     *
     * @param ownComponent the one that uses this socket. The checks of another, which shares it, are only answered
     */
    boolean use(Optional<InetSocketAddress> signalled, Optional<IceCredentials> credentials, int ownComponent) {
        InetSocketAddress before = address();
        boolean moved = endpoint.signal(signalled.orElse(null));
        // Through a restart the old pair carries the media (RFC 8445 9), unless the offer says that the client has
        // moved.
        if (credentials.isEmpty() || (moved && !credentials.equals(ice))) {
            nomination = null;
        }
        ice = credentials;
        component = ownComponent;
        return !Objects.equals(before, address());
    }

    /** Answers a connectivity check; true if the client is now somewhere else. */
    boolean check(BindingRequest request, InetSocketAddress source) {
        if (ice.isEmpty()) {
            return false;
        }
        InetSocketAddress before = address();
        Optional<byte[]> refusal = request.refusal(ice.get());
        socket.send(UdpSocket.bufferOf(refusal.orElseGet(() -> request.success(ice.get(), source))), source);
        boolean outranked = nomination != null
                && nomination.username().equals(request.username())
                && nomination.priority() > request.priority();
        if (refusal.isEmpty() && request.nominates() && (request.component() == 2) == (component == 2) && !outranked) {
            nomination = new Nomination(source, request.username(), request.priority());
        }
        return !Objects.equals(before, address());
    }

    /** Unlike {@link #isFrom}, this settles nothing. */
    boolean isAt(InetSocketAddress place) {
        return place.equals(address());
    }

    /** Whether a valid packet is the client's. */
    boolean isFrom(InetSocketAddress source) {
        boolean known = source.equals(address());
        if (known) {
            endpoint.confirm();
        }
        return known;
    }

    /** See {@link Endpoint#learn}. What ICE has settled is not learnt. */
    boolean learn(InetSocketAddress source, ClientPort other) {
        return nomination == null && endpoint.learn(source, other.endpoint) && isFrom(source);
    }

    void send(byte[] datagram) {
        InetSocketAddress address = address();
        if (address != null) {
            socket.send(UdpSocket.bufferOf(datagram), address);
        }
    }

    private @Nullable InetSocketAddress address() {
        return nomination == null ? endpoint.address() : nomination.source();
    }
}
