package org.mcptt.media.relay;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.unix.DatagramSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * The two ways to a UDP socket. Each binds on the caller's thread, before Netty gets the socket, so that call control
 * learns its port without waiting for an event loop.
 */
public enum Transport {
    /** Linux only. One flush of many datagrams is one sendmmsg. */
    EPOLL {
        @Override
        EventLoopGroup loops(int threads, ThreadFactory factory) {
            return new EpollEventLoopGroup(threads, factory);
        }

        @Override
        Optional<Bound> bind(InetSocketAddress address) throws IOException {
            LinuxSocket socket = LinuxSocket.newSocketDgram(InternetProtocolFamily.of(address.getAddress()));
            try {
                socket.bind(address);
            } catch (IOException e) {
                socket.close();
                return Optional.empty();
            }
            return Optional.of(new Bound(new EpollDatagramChannel(socket.intValue()), socket::close, buffer -> {
                DatagramSocketAddress source = socket.recvFrom(buffer, 0, buffer.limit());
                buffer.position(source == null ? 0 : source.receivedAmount());
                return source;
            }));
        }
    },

    NIO {
        @Override
        EventLoopGroup loops(int threads, ThreadFactory factory) {
            return new NioEventLoopGroup(threads, factory);
        }

        @Override
        Optional<Bound> bind(InetSocketAddress address) throws IOException {
            DatagramChannel socket = DatagramChannel.open(
                    address.getAddress() instanceof Inet4Address
                            ? StandardProtocolFamily.INET
                            : StandardProtocolFamily.INET6);
            try {
                socket.bind(address);
            } catch (IOException e) {
                socket.close();
                return Optional.empty();
            }
            return Optional.of(new Bound(
                    new NioDatagramChannel(socket), socket, buffer -> (InetSocketAddress) socket.receive(buffer)));
        }
    };

    /** Reads one waiting datagram into a cleared direct buffer, and returns its source; null if none waits. */
    interface Poll {
        @Nullable
        InetSocketAddress into(ByteBuffer buffer) throws IOException;
    }

    /**
     * A bound socket.
     *
     * @param unregistered closes it while no event loop has the channel
     */
    record Bound(Channel channel, Closeable unregistered, Poll poll) {}

    public static Transport best() {
        return Epoll.isAvailable() ? EPOLL : NIO;
    }

    abstract EventLoopGroup loops(int threads, ThreadFactory factory);

    /** Empty if the port is taken; throws if there is no socket to be had at all. */
    abstract Optional<Bound> bind(InetSocketAddress address) throws IOException;
}
