package org.mcptt.sip.transport;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.sip.tls.TlsOptions;
import org.mcptt.sip.transport.Destination.Transport;

/** The UDP socket and the TCP and TLS connections, on one thread that never blocks. */
public final class Network implements AutoCloseable {
    /** RFC 3261 18.1.1. */
    private static final int MAX_UDP_REQUEST_BYTES = 1300;

    private static final int MAX_DATAGRAM_BYTES = 65_535;
    private static final int SOCKET_BUFFER_BYTES = 4 * 1024 * 1024;

    private final EventLoopGroup group = new NioEventLoopGroup(1, PooledMailboxes.threads("mcptt-sip-io"));
    private final EventLoop loop = group.next();
    private final Resolver resolver;
    private final LocalEnd local;
    private final Predicate<InetAddress> trusted;
    private final Tally tally;
    private final Connections connections;
    private final Optional<Handshakes> handshakes;
    private final Optional<Connections> secureConnections;
    private final boolean clearText;
    private volatile @Nullable Reception reception;
    private volatile @Nullable Channel udp;

    /**
     * Makes it without listening yet.
     *
     * @param idle a connection that this side opened is closed when it has been unused for this long; so is any whose
     *     TLS handshake takes this long
     * @param callIsLive keeps a connection open for the sake of a Call-ID that used it
     */
    public Network(
            LocalEnd local, Predicate<InetAddress> trusted, Duration idle, Predicate<String> callIsLive, Tally tally) {
        this.local = local;
        this.trusted = trusted;
        this.tally = tally;
        InetAddress host = local.bound().getAddress();
        resolver = new Resolver(loop, host);
        clearText = !local.tls().map(TlsOptions::only).orElse(false);
        connections = new Connections(loop, local.bound(), idle, callIsLive, tally, null, this::onFrame);
        Optional<Handshakes> shakes = local.tls().map(tls -> new Handshakes(tls, idle));
        handshakes = shakes;
        secureConnections = local.tls()
                .map(tls -> new Connections(
                        loop,
                        new InetSocketAddress(host, tls.port()),
                        idle,
                        callIsLive,
                        tally,
                        shakes.orElseThrow(),
                        this::onSecureFrame));
    }

    public void listen(Reception receiver) {
        reception = receiver;
        if (clearText) {
            udp = bound(
                    new Bootstrap()
                            .group(loop)
                            .channel(NioDatagramChannel.class)
                            .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                            .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES)
                            .option(ChannelOption.RCVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES))
                            .handler(new DatagramReader(receiver))
                            .bind(local.bound()),
                    local.bound().getPort());
            bound(connections.listen(), local.bound().getPort());
        }
        local.tls().ifPresent(tls -> bound(secureConnections.orElseThrow().listen(), tls.port()));
    }

    private Channel bound(ChannelFuture binding, int port) {
        if (!binding.awaitUninterruptibly().isSuccess()) {
            throw new UncheckedIOException(
                    "cannot listen for SIP at "
                            + NetUtil.toSocketAddressString(local.bound().getHostString(), port) + ": "
                            + binding.cause().getMessage(),
                    new IOException(binding.cause()));
        }
        return binding.channel();
    }

    private void onFrame(Connection connection, StreamFramer.Frame frame) {
        Objects.requireNonNull(reception)
                .onStream(frame, connection.peer, false, port -> connections.alias(connection, port));
    }

    private void onSecureFrame(Connection connection, StreamFramer.Frame frame) {
        Objects.requireNonNull(reception)
                .onStream(
                        frame,
                        connection.peer,
                        true,
                        port -> secureConnections.orElseThrow().alias(connection, port));
    }

    public int connections() {
        return connections.count() + secureConnections.map(Connections::count).orElse(0);
    }

    /** Any thread may call. Parcels for one host leave in the order of the calls. */
    public void send(Destination to, Parcel parcel) {
        if (to.port < 1 || to.port > Destination.MAX_PORT) {
            parcel.onFailure.accept("there is no such port");
            return;
        }
        if (to.isSecure() ? secureConnections.isEmpty() : !clearText) {
            parcel.onFailure.accept(to.isSecure() ? "sip.tls.port is not set" : "sip.tls.only forbids clear text");
            return;
        }
        try {
            loop.execute(() -> resolver.resolve(
                    to.host,
                    found -> found.ifPresentOrElse(
                            address -> route(to, address, finished(parcel, to, address)),
                            () -> parcel.onFailure.accept("the host is unknown, or of another IP version"))));
        } catch (RejectedExecutionException e) {
            parcel.onFailure.accept("the server is stopping");
        }
    }

    private Parcel finished(Parcel parcel, Destination to, InetAddress host) {
        return parcel.edited(head -> local.finish(trusted.test(host) ? head : ChargingVector.removeFrom(head), to));
    }

    private void route(Destination to, InetAddress host, Parcel parcel) {
        if (to.connection != null && to.connection.tlsFault != null && parcel.isRetransmitted()) {
            parcel.onFailure.accept("TLS failed: " + to.connection.tlsFault);
            return;
        }
        InetSocketAddress peer = new InetSocketAddress(host, to.port);
        if (to.connection == null || !to.connection.isUsable()) {
            to.carried.clear();
            to.connection = connectionFor(to, peer, parcel).orElse(null);
        }
        if (to.connection == null) {
            sendDatagram(to, peer, parcel);
        } else if (!parcel.isRetransmitted() || to.carried.add(parcel.method)) {
            Connection connection = to.connection;
            connection.send(parcel, () -> {
                if (connection.tlsFault != null) {
                    parcel.onFailure.accept("TLS failed: " + connection.tlsFault);
                } else if (to.transport == Transport.TCP || to.isSecure()) {
                    parcel.onFailure.accept("no TCP connection could be opened");
                } else {
                    sendDatagram(to, peer, parcel);
                }
            });
        }
    }

    private Optional<Connection> connectionFor(Destination to, InetSocketAddress peer, Parcel parcel) {
        boolean large = parcel.size() > MAX_UDP_REQUEST_BYTES;
        if (to.transport == Transport.UDP_ONLY || (to.transport == Transport.UDP && !large)) {
            return Optional.empty();
        }
        Connections pool = to.isSecure() ? secureConnections.orElseThrow() : connections;
        boolean worthOpening = to.transport == Transport.TCP || to.isSecure() || (large && !pool.isSilent(peer));
        return pool.to(new InetSocketAddress(peer.getAddress(), to.connectedPort), to.host)
                .or(() -> pool.to(peer, to.host))
                .filter(open -> worthOpening || !open.connecting)
                .or(() -> worthOpening ? Optional.of(pool.open(peer, to.host)) : Optional.empty());
    }

    private void sendDatagram(Destination to, InetSocketAddress peer, Parcel parcel) {
        to.transport = Transport.UDP_ONLY;
        Tap.datagram(local.bound(), peer, true, parcel.forUdp());
        Objects.requireNonNull(udp)
                .writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(parcel.forUdp()), peer))
                .addListener(written -> {
                    if (!written.isSuccess()) {
                        parcel.onFailure.accept("a datagram of " + parcel.size() + " bytes could not be sent");
                    }
                });
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        resolver.close();
        handshakes.ifPresent(Handshakes::close);
    }

    private final class DatagramReader extends SimpleChannelInboundHandler<DatagramPacket> {
        private final Reception receiver;

        DatagramReader(Reception receiver) {
            this.receiver = receiver;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            byte[] bytes = ByteBufUtil.getBytes(packet.content());
            Tap.datagram(local.bound(), packet.sender(), false, bytes);
            receiver.onDatagram(bytes, packet.sender());
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof RuntimeException bug) {
                tally.failed(bug);
            }
        }
    }
}
