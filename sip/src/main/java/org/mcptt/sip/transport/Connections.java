package org.mcptt.sip.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** The connections of one transport, TCP or TLS: accepts, opens, finds and retires them. Only the network's thread calls it. */
final class Connections {
    static final int MAX_ACCEPTED = 10_000;
    static final int MAX_UNSENT_BYTES = 4 * 1024 * 1024;

    private static final int CONNECT_MILLIS = 2000;
    private static final long SILENT_PEER_MEMORY_SECONDS = 60;
    private static final long MESSAGE_SECONDS = 30;

    private final EventLoop loop;
    private final InetSocketAddress local;
    private final Duration idle;
    private final Predicate<String> callIsLive;
    private final Tally tally;
    private final BiConsumer<Connection, StreamFramer.Frame> receiver;
    private final Map<InetSocketAddress, Connection> byPeer = new HashMap<>();
    private final Set<InetSocketAddress> silent = new HashSet<>();
    private final AtomicInteger count = new AtomicInteger();

    /** Null for clear text. */
    private final @Nullable Handshakes handshakes;

    /** The TLS connections that this side opened, by the name that was verified and the peer. */
    private final Map<Map.Entry<String, InetSocketAddress>, Connection> byName = new HashMap<>();

    Connections(
            EventLoop loop,
            InetSocketAddress local,
            Duration idle,
            Predicate<String> callIsLive,
            Tally tally,
            @Nullable Handshakes handshakes,
            BiConsumer<Connection, StreamFramer.Frame> receiver) {
        this.handshakes = handshakes;
        this.loop = loop;
        this.local = local;
        this.idle = idle;
        this.callIsLive = callIsLive;
        this.tally = tally;
        this.receiver = receiver;
    }

    ChannelFuture listen() {
        return new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        if (count.get() < MAX_ACCEPTED) {
                            accept(new Connection(channel, channel.remoteAddress(), false));
                        } else {
                            tally.dropped("connections", channel.remoteAddress(), "too many connections");
                            channel.close();
                        }
                    }
                })
                .bind(local);
    }

    private void accept(Connection connection) {
        adopt(connection);
        if (handshakes != null) {
            handshakes.accept(connection.channel).addListener(done -> noteTls(connection, done.cause()));
        }
    }

    private void noteTls(Connection connection, @Nullable Throwable fault) {
        if (fault != null && connection.tlsFault == null) {
            connection.tlsFault = Objects.requireNonNullElse(fault.getMessage(), "the peer closed the connection");
            // The text of this one is a dump of all that was read, which may be a whole message with its token.
            if (connection.tlsFault.startsWith("not an SSL/TLS record")) {
                connection.tlsFault = "the peer does not speak TLS";
            }
            tally.tlsFailed(connection.peer, connection.tlsFault);
        }
    }

    /** Any thread may call. */
    int count() {
        return count.get();
    }

    Optional<Connection> to(InetSocketAddress peer) {
        return Optional.ofNullable(byPeer.get(peer)).filter(Connection::isUsable);
    }

    /** Over TLS, a host name is served only by a connection whose peer has proved that name. */
    Optional<Connection> to(InetSocketAddress peer, String host) {
        return handshakes == null || NetUtil.createInetAddressFromIpAddressString(host) != null
                ? to(peer)
                : Optional.ofNullable(byName.get(Map.entry(host, peer))).filter(Connection::isUsable);
    }

    /** Whether a recent attempt to connect got no reply at all, as happens behind a firewall. */
    boolean isSilent(InetSocketAddress peer) {
        return silent.contains(peer);
    }

    /** Lets requests for the port at which a peer listens use the connection that it opened (RFC 5923). */
    void alias(Connection connection, int port) {
        InetSocketAddress alias = new InetSocketAddress(connection.peer.getAddress(), port);
        boolean known = handshakes == null || handshakes.knowsClients();
        if (known && !connection.outbound && (connection.alias == null || alias.equals(connection.alias))) {
            if (to(alias).isEmpty()) {
                connection.alias = alias;
                byPeer.put(alias, connection);
            }
        }
    }

    Connection open(InetSocketAddress peer, String host) {
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .handler(new ChannelInboundHandlerAdapter())
                .connect(peer, new InetSocketAddress(local.getAddress(), 0));
        Connection connection = new Connection(attempt.channel(), peer, true);
        if (!attempt.isDone()) {
            adopt(connection);
            if (handshakes != null) {
                byName.put(Map.entry(host, peer), connection);
                attempt.channel().closeFuture().addListener(closed -> byName.remove(Map.entry(host, peer), connection));
            }
        }
        // Through the queue, so that the caller has handed over its message even if the attempt failed at once.
        attempt.addListener(done -> loop.execute(() -> {
            if (done.cause() instanceof ConnectTimeoutException && silent.add(peer)) {
                loop.schedule(() -> silent.remove(peer), SILENT_PEER_MEMORY_SECONDS, TimeUnit.SECONDS);
            }
            if (handshakes == null || !done.isSuccess()) {
                opened(connection, done);
            } else {
                String name = host.replace("[", "").replace("]", "");
                handshakes.connect(connection.channel, name, peer.getPort()).addListener(shaken -> {
                    noteTls(connection, shaken.cause());
                    opened(connection, shaken);
                });
            }
        }));
        return connection;
    }

    private static void opened(Connection connection, Future<?> outcome) {
        connection.connecting = false;
        connection.waiting.forEach(waiter -> waiter.accept(outcome.isSuccess()));
        connection.waiting.clear();
    }

    private void adopt(Connection connection) {
        connection.channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        connection.channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        connection
                .channel
                .config()
                .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES));
        connection.channel.pipeline().addLast(connection.framer, new Reader(connection));
        byPeer.put(connection.peer, connection);
        count.incrementAndGet();
        List<ScheduledFuture<?>> watches = new ArrayList<>(List.of(closeWhenStuck(connection)));
        if (connection.outbound) {
            watches.add(closeWhenIdle(connection));
        }
        connection.channel.closeFuture().addListener(closed -> {
            watches.forEach(watch -> watch.cancel(false));
            byPeer.remove(connection.peer, connection);
            byPeer.remove(connection.alias, connection);
            count.decrementAndGet();
        });
    }

    /** A peer may not hold a connection by saying nothing at all, or by never finishing a message. */
    private ScheduledFuture<?> closeWhenStuck(Connection connection) {
        AtomicLong unfinished = new AtomicLong(connection.outbound ? -1 : 0);
        Runnable check = () -> {
            if (unfinished.getAndSet(connection.framer.isMidMessage() ? connection.received : -1)
                    == connection.received) {
                tally.dropped("incomplete", connection.peer, "no whole message in " + MESSAGE_SECONDS + " s");
                connection.channel.close();
            }
        };
        return loop.scheduleWithFixedDelay(check, MESSAGE_SECONDS, MESSAGE_SECONDS, TimeUnit.SECONDS);
    }

    private ScheduledFuture<?> closeWhenIdle(Connection connection) {
        AtomicLong traffic = new AtomicLong();
        Runnable check = () -> {
            connection.callIds.removeIf(callIsLive.negate());
            long now = connection.received + connection.sent;
            if (traffic.getAndSet(now) == now && connection.callIds.isEmpty() && !connection.connecting) {
                connection.channel.close();
            }
        };
        return loop.scheduleWithFixedDelay(check, idle.toMillis(), idle.toMillis(), TimeUnit.MILLISECONDS);
    }

    private final class Reader extends SimpleChannelInboundHandler<StreamFramer.Frame> {
        private final Connection connection;

        Reader(Connection connection) {
            this.connection = connection;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, StreamFramer.Frame frame) {
            connection.received++;
            Tap.stream(connection, false, frame.bytes());
            receiver.accept(connection, frame);
            if (frame.fault() != null) {
                connection.closeAfterWrites();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause.getCause() instanceof SSLException fault) {
                noteTls(connection, fault);
            } else if (cause instanceof RuntimeException bug) {
                tally.failed(bug);
            }
            context.close();
        }
    }
}
