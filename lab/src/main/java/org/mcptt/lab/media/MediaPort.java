package org.mcptt.lab.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.net.EventLoop;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.net.UdpSocket;
import org.mcptt.lab.trace.Packet;
import org.mcptt.lab.trace.Trace;

/** One traced UDP stream between a radio and the server. */
final class MediaPort implements AutoCloseable {
    private final EventLoop loop;
    private final Trace trace;
    private final String party;
    private final Packet.Kind kind;
    private final UdpSocket socket;
    private BiConsumer<InetSocketAddress, byte[]> receiver = (source, bytes) -> {};
    private Consumer<byte[]> tap = bytes -> {};
    private @Nullable InetSocketAddress peer;
    private boolean closed;

    MediaPort(EventLoop loop, Trace trace, String party, Packet.Kind kind, InetAddress host) {
        this.loop = loop;
        this.trace = trace;
        this.party = party;
        this.kind = kind;
        this.socket = new UdpSocket(loop, new InetSocketAddress(host, 0), this::receive);
    }

    EventLoop loop() {
        return loop;
    }

    String party() {
        return party;
    }

    int port() {
        return socket.address().getPort();
    }

    void onDatagram(BiConsumer<InetSocketAddress, byte[]> receiver) {
        this.receiver = receiver;
    }

    /** Sees each datagram before the receiver does, and may change the receiver. */
    void beforeEach(Consumer<byte[]> tap) {
        this.tap = tap;
    }

    void connect(InetSocketAddress peer) {
        this.peer = peer;
    }

    void send(byte[] datagram) {
        loop.perform(() -> {
            if (peer == null || closed) {
                throw new LabException(party + " has no " + kind + " stream: the call is not up");
            }
            sendTo(peer, datagram);
        });
    }

    void sendTo(InetSocketAddress to, byte[] datagram) {
        trace.sent(party, kind, socket.address(), to, datagram);
        socket.send(to, datagram);
    }

    private void receive(InetSocketAddress source, byte[] datagram) {
        trace.received(party, kind, socket.address(), source, datagram);
        tap.accept(datagram);
        receiver.accept(source, datagram);
    }

    @Override
    public void close() {
        closed = true;
        socket.close();
    }
}
