package org.mcptt.media;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.mcptt.media.detail.CallDetail;
import org.mcptt.media.negotiation.Codecs;
import org.mcptt.media.negotiation.Redirection;
import org.mcptt.media.negotiation.SessionNegotiation;
import org.mcptt.media.negotiation.StreamReader;
import org.mcptt.media.preestablished.SessionMedia;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.media.relay.Relay;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;

/** The media plane on UDP sockets: native epoll where it loads, NIO elsewhere. */
public final class NettyMediaPlane implements MediaPlane, SessionPlane, Anchor.Plane, AutoCloseable {
    private final Codecs codecs;
    private final StreamReader streams;
    private final Relay relay;
    private final int priorityLevels;

    /** Throws {@link IllegalArgumentException} if the host is not one address of this machine. */
    public NettyMediaPlane(MediaOptions options, MeterRegistry registry) {
        this(options, registry, Transport.best());
    }

    NettyMediaPlane(MediaOptions options, MeterRegistry registry, Transport transport) {
        InetAddress host = localAddress(options.host());
        codecs = new Codecs(options.codecs());
        streams = new StreamReader(host, options);
        priorityLevels = options.floor().priorityLevels();
        relay = new Relay(host, options, transport, registry);
    }

    private static InetAddress localAddress(String host) {
        try {
            InetAddress address = InetAddress.getByName(host);
            if (address.isAnyLocalAddress() || address.isMulticastAddress()) {
                throw new IllegalArgumentException(
                        "the media host goes into SDP, so it must be one address that clients can reach, not "
                                + Printable.of(host));
            }
            new DatagramSocket(0, address).close();
            return address;
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "the media host " + Printable.of(host) + " is not an address of this machine", e);
        }
    }

    @Override
    public boolean accepts(SessionDescription offer) {
        return codecs.choose(offer)
                .filter(codec -> streams.accepts(offer, codec))
                .isPresent();
    }

    @Override
    public CallMedia open(SessionDescription offer, CallMedia.Options options, CallMedia.Listener listener) {
        PayloadFormat codec = codecs.require(offer);
        streams.require(offer, codec);
        return relay.open(codec, streams, options, listener);
    }

    @Override
    public SessionMedia openSession(SessionDescription offer, Consumer<McpcMessage> listener) {
        streams.require(offer, codecs.require(offer));
        SessionPorts ports = relay.openSession(listener);
        return new SessionMedia(
                new SessionNegotiation(codecs, streams, priorityLevels, ports.speechPort(), ports.ssrc(), offer),
                ports);
    }

    @Override
    public Optional<Anchor> anchor(SessionDescription offer) {
        return relay.anchor(new Redirection(codecs, streams, offer), offer);
    }

    /** See {@link CallDetails#of}. The stage of a running call completes on its loop. */
    public CompletionStage<Optional<CallDetail>> detail(String callId) {
        return relay.details().of(callId);
    }

    /** Any thread may ask. */
    public PortUse portUse() {
        return relay.portUse();
    }

    /** Frees the ports of every call, and waits for the threads to end. */
    @Override
    public void close() {
        relay.close();
    }
}
