package org.mcptt.lab.sip;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.mcptt.lab.net.EventLoop;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.net.TcpConnection;
import org.mcptt.lab.net.TcpListener;
import org.mcptt.lab.net.UdpSocket;
import org.mcptt.lab.trace.Packet;
import org.mcptt.lab.trace.Trace;
import org.mcptt.protocol.sip.SipMessage;

/** The transport layer (RFC 3261 18): one port for UDP and TCP, with everything on it traced. */
final class Sockets implements AutoCloseable {
    private static final int BIND_ATTEMPTS = 20;

    private final EventLoop loop;
    private final Trace trace;
    private final String party;
    private final BiConsumer<SipMessage, Link> receiver;
    private final TcpListener listener;
    private final UdpSocket udp;
    private final Map<InetSocketAddress, TcpConnection> connections = new HashMap<>();

    private record Pair(TcpListener listener, UdpSocket udp) {}

    Sockets(EventLoop loop, Trace trace, String party, InetAddress host, BiConsumer<SipMessage, Link> receiver) {
        this.loop = loop;
        this.trace = trace;
        this.party = party;
        this.receiver = receiver;
        Pair pair = bind(host);
        this.listener = pair.listener();
        this.udp = pair.udp();
    }

    /** A port that is free for TCP may be taken for UDP. */
    private Pair bind(InetAddress host) {
        for (int attempt = 1; ; attempt++) {
            TcpListener tcp = new TcpListener(loop, host, this::adopt);
            try {
                return new Pair(tcp, new UdpSocket(loop, tcp.address(), this::datagram));
            } catch (LabException taken) {
                tcp.close();
                if (attempt == BIND_ATTEMPTS) {
                    throw taken;
                }
            }
        }
    }

    InetSocketAddress address() {
        return udp.address();
    }

    Link linkTo(InetSocketAddress peer, Transport transport) {
        if (transport == Transport.UDP) {
            return new Link(transport, message -> {
                trace.sent(party, Packet.Kind.SIP_UDP, address(), peer, message);
                udp.send(peer, message);
            });
        }
        TcpConnection connection = connections.get(peer);
        if (connection == null || !connection.isOpen()) {
            connection = TcpConnection.open(loop, address().getAddress(), peer);
            adopt(connection);
        }
        return linkOver(connection);
    }

    private Link linkOver(TcpConnection connection) {
        return new Link(Transport.TCP, message -> {
            trace.sent(party, Packet.Kind.SIP_TCP, connection.local(), connection.remote(), message);
            connection.send(message);
        });
    }

    private void datagram(InetSocketAddress source, byte[] bytes) {
        if (!new String(bytes, StandardCharsets.ISO_8859_1).isBlank()) {
            trace.received(party, Packet.Kind.SIP_UDP, address(), source, bytes);
            receiver.accept(SipMessage.parse(bytes), linkTo(source, Transport.UDP));
        }
    }

    private void adopt(TcpConnection connection) {
        connections.values().removeIf(other -> !other.isOpen());
        connections.put(connection.remote(), connection);
        StreamFramer framer = new StreamFramer();
        connection.onBytes(bytes -> framer.accept(bytes).forEach(message -> {
            trace.received(party, Packet.Kind.SIP_TCP, connection.local(), connection.remote(), message);
            receiver.accept(SipMessage.parse(message), linkOver(connection));
        }));
    }

    @Override
    public void close() {
        listener.close();
        udp.close();
        connections.values().forEach(TcpConnection::close);
    }
}
