package org.mcptt.media.relay;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.media.Anchor;
import org.mcptt.media.CallMedia;
import org.mcptt.media.MediaOptions;
import org.mcptt.media.PortUse;
import org.mcptt.media.detail.CallDetails;
import org.mcptt.media.negotiation.CallProfile;
import org.mcptt.media.negotiation.Redirection;
import org.mcptt.media.negotiation.StreamReader;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The event loops and the ports that all calls and pre-established sessions share. */
public final class Relay implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Relay.class);
    private static final int SHUTDOWN_SECONDS = 5;

    private final MediaOptions options;
    private final MediaMeters meters;
    private final PortPool ports;
    private final SessionRelays sessions;
    private final EventLoopGroup loops;
    private final CallDetails details = new CallDetails();
    private final EventOutlet events = new EventOutlet();

    public Relay(InetAddress host, MediaOptions options, Transport transport, MeterRegistry registry) {
        this.options = options;
        meters = new MediaMeters(registry);
        ports = new PortPool(host, options.firstPort(), options.lastPort(), transport, meters);
        Gauge.builder("mcptt.media.ports.limit", () -> ports.use().total())
                .description("UDP ports in the range for media")
                .register(registry);
        sessions = new SessionRelays(ports, meters, options.learnAddresses());
        loops = transport.loops(
                Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("mcptt-media", true));
        LOG.info(
                "Media on {}, ports {}-{}, with {}",
                host.getHostAddress(),
                options.firstPort(),
                options.lastPort(),
                transport);
    }

    /** Refuses with 500 when no port is free. */
    public CallMedia open(
            PayloadFormat codec, StreamReader streams, CallMedia.Options call, CallMedia.Listener listener) {
        long floorSsrc = ThreadLocalRandom.current().nextLong(1, 1L << 31);
        CallProfile profile =
                new CallProfile(streams, codec, call, options.floor().priorityLevels(), floorSsrc);
        return new RelayedCall(
                profile,
                options,
                nextLoop(call.callId()),
                ports,
                sessions.joints(),
                new Reporting(meters, details, events),
                listener);
    }

    /** Refuses with 500 when no port is free for a session. */
    public SessionPorts openSession(Consumer<McpcMessage> listener) {
        return sessions.open(nextLoop("on a pre-established session"), listener);
    }

    /** See {@link Anchor.Plane#anchor}. */
    public Optional<Anchor> anchor(Redirection redirection, SessionDescription offer) {
        if (redirection.addressesIn(offer).speech().filter(ports::isOurs).isPresent()) {
            return Optional.empty();
        }
        CallLoop loop = nextLoop("relayed to another server");
        List<PortPair> pairs = Stream.of(ports.take(loop), ports.take(loop))
                .flatMap(Optional::stream)
                .toList();
        if (pairs.size() < 2) {
            loop.execute(() -> pairs.forEach(PortPair::discard));
            throw new RefusedException(Refusal.tryLater("no media port is free"));
        }
        AnchorRelay anchor =
                new AnchorRelay(redirection, loop, pairs.get(0), pairs.get(1), meters, options.learnAddresses());
        anchor.listen();
        return Optional.of(anchor);
    }

    public CallDetails details() {
        return details;
    }

    public PortUse portUse() {
        return ports.use();
    }

    private CallLoop nextLoop(String callId) {
        RefusedException.require(!loops.isShuttingDown(), Refusal.tryLater("the server is stopping"));
        return new CallLoop(loops.next(), callId, meters);
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, SHUTDOWN_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(SHUTDOWN_SECONDS, TimeUnit.SECONDS);
        events.close();
    }
}
