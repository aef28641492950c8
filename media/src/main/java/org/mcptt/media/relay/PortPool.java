package org.mcptt.media.relay;

import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.mcptt.media.PortUse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands out the port range in rotation, so that stray packets of an ended call do not meet the next one. */
final class PortPool {
    private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

    private final InetAddress host;
    private final Transport transport;
    private final MediaMeters meters;
    private final int firstPort;
    private final int pairs;
    private final Set<Integer> held = ConcurrentHashMap.newKeySet();

    /** Of the held pairs, the sockets that are bound: another program may have the rest. */
    private final Map<InetSocketAddress, CallLoop> bound = new ConcurrentHashMap<>();

    private final AtomicLong next = new AtomicLong();

    PortPool(InetAddress host, int firstPort, int lastPort, Transport transport, MediaMeters meters) {
        this.host = host;
        this.transport = transport;
        this.meters = meters;
        this.firstPort = firstPort + firstPort % 2;
        this.pairs = (lastPort - this.firstPort + 1) / 2;
    }

    int pairs() {
        return pairs;
    }

    boolean isOurs(InetSocketAddress address) {
        return bound.containsKey(address);
    }

    /** The ID of the call that has a port of ours. */
    Optional<String> callAt(InetSocketAddress address) {
        return Optional.ofNullable(bound.get(address)).map(CallLoop::callId);
    }

    PortUse use() {
        return new PortUse(2 * (pairs - held.size()), 2 * pairs);
    }

    /** Binds the next free pair, skipping ports that other programs hold. Closing its sockets returns it. */
    Optional<PortPair> take(CallLoop loop) {
        long start = next.get();
        try {
            for (int tried = 0; tried < pairs; tried++) {
                int port = firstPort + 2 * (int) ((start + tried) % pairs);
                Optional<PortPair> pair = held.add(port) ? bind(port, loop) : Optional.empty();
                if (pair.isPresent()) {
                    next.set(start + tried + 1);
                    return pair;
                }
            }
        } catch (IOException | ChannelException e) {
            LOG.warn("Cannot open a media socket: {}", e.getMessage());
        }
        return Optional.empty();
    }

    private Optional<PortPair> bind(int port, CallLoop loop) throws IOException {
        Optional<Transport.Bound> speech = Optional.empty();
        Optional<Transport.Bound> floor = Optional.empty();
        try {
            speech = transport.bind(new InetSocketAddress(host, port));
            if (speech.isPresent()) {
                floor = transport.bind(new InetSocketAddress(host, port + 1));
            }
        } finally {
            if (floor.isEmpty()) {
                held.remove(port);
                if (speech.isPresent()) {
                    speech.get().unregistered().close();
                }
            }
        }
        if (floor.isEmpty()) {
            return Optional.empty();
        }
        AtomicInteger open = new AtomicInteger(2);
        List<InetSocketAddress> addresses =
                List.of(new InetSocketAddress(host, port), new InetSocketAddress(host, port + 1));
        addresses.forEach(address -> bound.put(address, loop));
        meters.portsChanged(2);
        for (Transport.Bound socket : List.of(speech.get(), floor.get())) {
            socket.channel().pipeline().addLast(new ChannelInboundHandlerAdapter() {
                @Override
                public void channelUnregistered(ChannelHandlerContext context) {
                    if (open.decrementAndGet() == 0) {
                        addresses.forEach(bound::remove);
                        held.remove(port);
                    }
                    meters.portsChanged(-1);
                }
            });
        }
        Tap tap = new Tap(addresses.get(1), loop);
        return Optional.of(new PortPair(
                port,
                new UdpSocket(speech.get(), this::isOurs, loop, meters, null),
                new UdpSocket(floor.get(), this::isOurs, loop, meters, tap),
                tap));
    }
}
