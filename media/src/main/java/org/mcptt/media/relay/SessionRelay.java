package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.detail.ReceptionReport;
import org.mcptt.media.detail.Rtcp;
import org.mcptt.media.negotiation.Packing;
import org.mcptt.media.negotiation.PeerTerms;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.floor.AppPacket;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.ice.BindingRequest;
import org.mcptt.protocol.ice.IceCredentials;
import org.mcptt.protocol.rtp.RtpPacket;

/** A pre-established session on its loop: it owns the ports, and hands its client's packets to the call that it is linked to. */
final class SessionRelay implements SessionPorts, Tap.Owner {
    private static final short BINDING_INDICATION = 0x0011;
    private static final byte RTP_VERSION_2 = (byte) 0x80;
    private static final int RTP_HEADER_BYTES = 12;

    private final SessionRelays shared;
    private final CallLoop loop;
    private final PortPair ports;
    private final MediaMeters meters;
    private final Consumer<McpcMessage> listener;
    private final long ssrc = ThreadLocalRandom.current().nextLong(1, 1L << 31);
    private final ClientPort speech;
    private final ClientPort control;
    private final RateLimit rate;
    private final RateLimit checks;
    private @Nullable PeerTerms client;
    private @Nullable Joint joint;
    private @Nullable Identity user;
    /** That of the latest call, if it is this server's. It outlasts the joint, as Disconnect does. */
    private @Nullable String callId;

    private Executor onNewTerms = Runnable::run;
    private boolean connectRepeated;
    private boolean closed;

    SessionRelay(
            SessionRelays shared, CallLoop loop, PortPair ports, MediaMeters meters, Consumer<McpcMessage> listener) {
        this.shared = shared;
        this.loop = loop;
        this.ports = ports;
        this.meters = meters;
        this.listener = listener;
        speech = new ClientPort(ports.speech());
        control = new ClientPort(ports.floor());
        rate = new RateLimit(meters);
        checks = new RateLimit(meters);
    }

    void listen() {
        loop.execute(() -> {
            ports.tap().belongsTo(this);
            ports.speech().start(this::onSpeechPort);
            ports.floor().start(this::onControlPort);
        });
    }

    @Override
    public int speechPort() {
        return ports.speechPort();
    }

    @Override
    public long ssrc() {
        return ssrc;
    }

    @Override
    public void use(PeerTerms agreed, Optional<IceCredentials> ice, boolean controlLine) {
        loop.execute(() -> {
            // What it said from its old address, before the new offer, is still its own. The socket may also hold
            // what it has sent since the answer, and that waits for the new terms.
            List<Runnable> waiting = new ArrayList<>();
            onNewTerms = waiting::add;
            try {
                hearOut();
            } finally {
                onNewTerms = Runnable::run;
            }
            client = agreed;
            speech.use(agreed.speech(), ice, 1);
            remindIf(control.use(agreed.control(), ice, controlLine ? 1 : 2));
            waiting.forEach(Runnable::run);
        });
    }

    @Override
    public void send(McpcMessage message) {
        loop.execute(() -> {
            Runnable sending = () -> control.send(message.toBytes(clientSsrc()));
            if (message.type() == McpcMessage.Type.CONNECT && joint != null) {
                connectRepeated = joint.isOpen();
                joint.openAfter(sending);
            } else {
                sending.run();
            }
        });
    }

    @Override
    public void belongsTo(Identity owner) {
        loop.execute(() -> user = owner);
    }

    @Override
    public @Nullable String call() {
        return callId;
    }

    @Override
    public @Nullable Identity userAt(InetSocketAddress remote) {
        return control.isAt(remote) ? user : null;
    }

    void identify(Joint by, String call, Identity member) {
        if (by.equals(joint)) {
            callId = call;
            user = member;
        }
    }

    @Override
    public Link link(Optional<InetSocketAddress> callSpeech) {
        return linkOver(shared.trunkTo(callSpeech, loop), callSpeech.flatMap(shared::callAt));
    }

    @Override
    public Link linkToPeer() {
        return linkOver(Optional.of(shared.trunk(loop)), Optional.empty());
    }

    private Link linkOver(Optional<Trunk> trunk, Optional<String> call) {
        Joint next = new Joint(this, loop, meters, trunk);
        shared.joints().add(next);
        loop.execute(() -> {
            Optional.ofNullable(joint).ifPresent(this::unlink);
            trunk.ifPresent(remote -> remote.listen(next));
            joint = next;
            callId = call.orElse(null);
        });
        return next;
    }

    @Override
    public void close() {
        loop.execute(() -> {
            Optional.ofNullable(joint).ifPresent(this::unlink);
            if (!closed) {
                closed = true;
                loop.flush();
                ports.close();
                shared.closed();
            }
        });
    }

    void unlink(Joint over) {
        if (over.equals(joint)) {
            hearOut();
            loop.flush();
            joint = null;
            connectRepeated = false;
            over.shut();
            shared.joints().remove(over);
        }
    }

    /** Delivers what waits in both sockets. */
    void drain() {
        ports.speech().drain();
        ports.floor().drain();
    }

    void toClient(RtpPacket packet, Packing packing) {
        try {
            if (client != null) {
                speech.send(client.toPeer().convert(packet, packing).toBytes());
            }
        } catch (MalformedException e) {
            meters.dropped(Drop.MALFORMED);
        }
    }

    void toClient(AppPacket floorMessage) {
        control.send(floorMessage.from(clientSsrc()));
    }

    private long clientSsrc() {
        return client == null ? ssrc : client.ssrc().orElse(ssrc);
    }

    private void hearOut() {
        openJoint().ifPresent(open -> ports.speech().drain());
    }

    private Optional<Joint> openJoint() {
        return Optional.ofNullable(joint).filter(Joint::isOpen);
    }

    private void remindIf(boolean mayHaveMissed) {
        if (mayHaveMissed) {
            openJoint().ifPresent(Joint::remind);
        }
    }

    private void onSpeechPort(ByteBuffer datagram, InetSocketAddress source) {
        if (isKeepAlive(datagram)) {
            keptAlive(speech, source, control);
            if (!BindingRequest.isStun(datagram) && speech.isAt(source)) {
                passOver(RtpPacket.read(datagram));
            }
            return;
        }
        if (BindingRequest.isStun(datagram)) {
            checkIn(datagram).ifPresent(check -> onNewTerms.execute(() -> speech.check(check, source)));
            return;
        }
        if (RtpPacket.isRtcp(datagram)) {
            keptAlive(speech, source, control);
            takeReport(datagram, source);
            meters.dropped(Drop.RTCP);
            return;
        }
        RtpPacket packet = RtpPacket.read(datagram);
        if (speech.isFrom(source) && packingOf(packet) != null) {
            onVoice(packet, source);
        } else {
            onNewTerms.execute(() -> onVoice(packet, source));
        }
    }

    private @Nullable Packing packingOf(RtpPacket packet) {
        return client == null ? null : client.fromPeer().get(packet.payloadType());
    }

    private void onVoice(RtpPacket packet, InetSocketAddress source) {
        if (!(speech.isFrom(source) || learn(speech, source, control)) || !rate.admits(loop.now())) {
            return;
        }
        Packing packing = packingOf(packet);
        if (!packet.hasPayload()) {
            openJoint().ifPresent(open -> open.passedOver(packet));
        } else if (packing == null) {
            openJoint().ifPresent(open -> open.passedOver(packet));
            meters.dropped(Drop.PAYLOAD_TYPE);
        } else {
            toCall(open -> open.fromClient(packet, packing));
        }
    }

    private void onControlPort(ByteBuffer datagram, InetSocketAddress source) {
        if (isKeepAlive(datagram)) {
            remindIf(keptAlive(control, source, speech));
            return;
        }
        if (BindingRequest.isStun(datagram)) {
            checkIn(datagram).ifPresent(check -> remindIf(control.check(check, source)));
            return;
        }
        List<McpcMessage> messages = McpcMessage.read(datagram);
        List<AppPacket> floorMessages = AppPacket.in(datagram, AppPacket.MCPT);
        takeReport(datagram, source);
        if (messages.isEmpty() && floorMessages.isEmpty()) {
            remindIf(keptAlive(control, source, speech));
            meters.dropped(Drop.RTCP);
            return;
        }
        boolean known = control.isFrom(source);
        if (!known && !learn(control, source, speech)) {
            return;
        }
        // A client that has missed the first Connect had no floor participant for what followed it.
        remindIf(!known || (connectRepeated && !messages.isEmpty()));
        connectRepeated &= messages.isEmpty();
        messages.stream().filter(message -> rate.admits(loop.now())).forEach(listener);
        hearOut();
        floorMessages.stream()
                .filter(packet -> rate.admits(loop.now()))
                .forEach(packet -> toCall(open -> open.fromClient(packet)));
    }

    private void passOver(RtpPacket keepAlive) {
        openJoint().filter(open -> checks.admits(loop.now())).ifPresent(open -> open.passedOver(keepAlive));
    }

    /** RTCP comes from the port after that of speech, or shares one of the session's two. */
    private void takeReport(ByteBuffer datagram, InetSocketAddress source) {
        if (control.isAt(source) || speech.isAt(source) || speech.isAt(Rtcp.speechAddressOf(source))) {
            ReceptionReport.in(datagram)
                    .filter(report -> checks.admits(loop.now()))
                    .ifPresent(report -> openJoint().ifPresent(open -> open.fromClient(report)));
        }
    }

    /** RFC 6263 4: a STUN indication, or an RTP header with nothing after it. RTCP serves too. */
    private static boolean isKeepAlive(ByteBuffer datagram) {
        return BindingRequest.isStun(datagram)
                ? datagram.getShort(datagram.position()) == BINDING_INDICATION
                : datagram.remaining() == RTP_HEADER_BYTES
                        && datagram.get(datagram.position()) == RTP_VERSION_2
                        && !RtpPacket.isRtcp(datagram);
    }

    /** True if the client is now somewhere else. */
    private boolean keptAlive(ClientPort port, InetSocketAddress source, ClientPort other) {
        return !port.isFrom(source) && shared.learnsAddresses() && port.learn(source, other);
    }

    private Optional<BindingRequest> checkIn(ByteBuffer datagram) {
        return checks.admits(loop.now()) ? BindingRequest.read(datagram) : Optional.empty();
    }

    private boolean learn(ClientPort port, InetSocketAddress source, ClientPort other) {
        boolean learnt = shared.learnsAddresses() && port.learn(source, other);
        if (!learnt) {
            meters.dropped(Drop.UNKNOWN_SOURCE);
        }
        return learnt;
    }

    private void toCall(Consumer<Joint> delivery) {
        openJoint().ifPresentOrElse(delivery, () -> meters.dropped(Drop.NO_CALL));
    }
}
