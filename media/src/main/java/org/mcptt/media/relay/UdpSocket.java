package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One UDP port of a call or a session. Once started, it is used on its owner's loop only. */
final class UdpSocket {
    static final int MAX_DATAGRAM_BYTES = 2048;

    /** One byte more shows that a datagram was cut short. */
    private static final int BUFFER_BYTES = MAX_DATAGRAM_BYTES + 1;

    /** Every member of a large group may acknowledge at once. The kernel may allow less. */
    private static final int KERNEL_BUFFER_BYTES = 1 << 20;

    private static final int MAX_DRAINED = 512;
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(1 << 20, 1 << 22);
    private static final Logger LOG = LoggerFactory.getLogger(UdpSocket.class);

    /** The buffer is good only until the method returns. */
    interface Receiver {
        void receive(ByteBuffer datagram, InetSocketAddress source);
    }

    private final Transport.Bound bound;
    private final Channel channel;
    private final Predicate<InetSocketAddress> isOurs;
    private final CallLoop loop;
    private final MediaMeters meters;
    /** Absent on a speech port. */
    private final @Nullable Tap tap;

    private Receiver receiver = (datagram, source) -> {};

    /** Read, but waiting for the loop's commands to run. One of those may drain this socket. */
    private @Nullable DatagramPacket inHand;

    UdpSocket(
            Transport.Bound bound,
            Predicate<InetSocketAddress> isOurs,
            CallLoop loop,
            MediaMeters meters,
            @Nullable Tap tap) {
        this.bound = bound;
        this.channel = bound.channel();
        this.isOurs = isOurs;
        this.loop = loop;
        this.meters = meters;
        this.tap = tap;
    }

    void start(Receiver packets) {
        receiver = packets;
        channel.config()
                .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(BUFFER_BYTES))
                .setWriteBufferWaterMark(BACKLOG);
        channel.config().setOption(ChannelOption.SO_RCVBUF, KERNEL_BUFFER_BYTES);
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                inHand = packet;
                loop.handle(UdpSocket.this::deliverInHand);
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                meters.dropped(Drop.SEND_FAILED);
                LOG.debug("Cannot send from {}: {}", channel.localAddress(), cause.toString());
            }
        });
        loop.register(channel);
    }

    /** Delivers what has already arrived, now, rather than when the loop comes to this socket. */
    void drain() {
        deliverInHand();
        ByteBuf memory = channel.alloc().directBuffer(BUFFER_BYTES);
        try {
            ByteBuffer buffer = memory.nioBuffer(0, BUFFER_BYTES).slice();
            for (int i = 0; i < MAX_DRAINED && channel.isOpen(); i++) {
                InetSocketAddress source = bound.poll().into(buffer.clear());
                if (source == null) {
                    return;
                }
                deliver(buffer.flip(), source);
            }
        } catch (IOException e) {
            LOG.debug("Cannot read from {}: {}", channel.localAddress(), e.toString());
        } finally {
            memory.release();
        }
    }

    private void deliverInHand() {
        DatagramPacket packet = inHand;
        inHand = null;
        if (packet != null) {
            deliver(packet.content().nioBuffer(), packet.sender());
        }
    }

    private void deliver(ByteBuffer datagram, InetSocketAddress source) {
        if (datagram.remaining() > MAX_DATAGRAM_BYTES) {
            meters.dropped(Drop.TOO_LARGE);
            return;
        }
        // A member that names a port of ours in its SDP must not get the server to speak in that port's call.
        if (isOurs.test(source)) {
            meters.dropped(Drop.UNKNOWN_SOURCE);
            return;
        }
        if (tap != null) {
            tap.received(datagram, source);
        }
        try {
            receiver.receive(datagram, source);
        } catch (MalformedException e) {
            meters.dropped(Drop.MALFORMED);
            LOG.debug("Dropped a packet from {}: {}", source, e.getMessage());
        }
    }

    static ByteBuf bufferOf(byte[] octets) {
        return ByteBufAllocator.DEFAULT.directBuffer(octets.length).writeBytes(octets);
    }

    /** Takes over the buffer. The datagram leaves with the rest of its batch, when the loop's task ends. */
    void send(ByteBuf datagram, InetSocketAddress destination) {
        if (channel.isWritable()) {
            if (tap != null) {
                tap.sending(datagram.nioBuffer(), destination);
            }
            channel.write(new DatagramPacket(datagram, destination), channel.voidPromise());
            loop.flushLater(channel);
        } else {
            datagram.release();
            meters.dropped(Drop.SEND_FAILED);
        }
    }

    void whenSent(LongConsumer listener) {
        loop.whenFlushed(listener);
    }

    void close() {
        channel.close();
    }
}
