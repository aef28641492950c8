package org.mcptt.sip.transport;

import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import org.mcptt.domain.event.Capture;

/** Publishes SIP messages as they pass the sockets. Their bytes are never changed, so they are not copied. */
final class Tap {
    private Tap() {}

    static void datagram(InetSocketAddress local, InetSocketAddress peer, boolean sent, byte[] bytes) {
        if (Capture.isWanted()) {
            new Capture(Capture.Protocol.SIP, "UDP", local, peer, sent, bytes, null, null).publish();
        }
    }

    static void stream(Connection connection, boolean sent, byte[] bytes) {
        if (Capture.isWanted() && connection.channel.localAddress() instanceof InetSocketAddress local) {
            String transport = connection.channel.pipeline().get(SslHandler.class) == null ? "TCP" : "TLS";
            new Capture(Capture.Protocol.SIP, transport, local, connection.peer, sent, bytes, null, null).publish();
        }
    }
}
