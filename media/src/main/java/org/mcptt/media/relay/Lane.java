package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One socket, and which member is behind each address that uses it. */
final class Lane {
    private final UdpSocket socket;
    private final Map<InetSocketAddress, List<Route>> claims = new HashMap<>();

    Lane(UdpSocket socket) {
        this.socket = socket;
    }

    UdpSocket socket() {
        return socket;
    }

    @Nullable
    Route owner(InetSocketAddress address) {
        List<Route> routes = claims.get(address);
        return routes == null ? null : routes.get(0);
    }

    /**
     * Where several members name one address, it stays with the user that named it first, so nobody can take over
     * another's stream. That user's newest session has it: a client that has restarted comes back on the ports of the
     * session it lost.
     */
    void claim(InetSocketAddress address, Route route) {
        List<Route> routes = claims.computeIfAbsent(address, unused -> new ArrayList<>(1));
        boolean sameUser = !routes.isEmpty()
                && routes.get(0).attendee().id().equals(route.attendee().id());
        routes.add(sameUser ? 0 : routes.size(), route);
    }

    void disclaim(InetSocketAddress address, Route route) {
        claims.computeIfPresent(address, (unused, routes) -> {
            routes.remove(route);
            return routes.isEmpty() ? null : routes;
        });
    }
}
