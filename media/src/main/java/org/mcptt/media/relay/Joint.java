package org.mcptt.media.relay;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.media.detail.ReceptionReport;
import org.mcptt.media.negotiation.Packing;
import org.mcptt.media.negotiation.PeerTerms;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.AppPacket;
import org.mcptt.protocol.rtp.RtpPacket;

/**
 * Carries one call's packets to and from a pre-established session. Each call has a joint of its own, so none of its
 * packets can reach the next. Its state belongs to the session's loop.
 */
final class Joint implements SessionPorts.Link {
    /** A call has little to say to a member who is not yet in it, and the latest counts. */
    private static final int MAX_WAITING = 16;

    private enum State {
        WAITING,
        OPEN,
        CLOSED
    }

    private final SessionRelay session;
    private final CallLoop loop;
    private final MediaMeters meters;
    private final List<String> attributes;

    /** For a controlling function in another server. */
    private final Optional<Trunk> trunk;

    private final Deque<AppPacket> waiting = new ArrayDeque<>();
    private State state = State.WAITING;
    private CallEnd call;
    private @Nullable PeerTerms terms;

    Joint(SessionRelay session, CallLoop loop, MediaMeters meters, Optional<Trunk> trunk) {
        this.session = session;
        this.loop = loop;
        this.meters = meters;
        this.trunk = trunk;
        attributes = trunk.isPresent() ? List.of() : List.of(Joints.newAttribute());
        call = trunk.isPresent() ? trunk.get() : CallEnd.NONE;
    }

    @Override
    public int speechPort() {
        return trunk.map(Trunk::speechPort).orElseGet(session::speechPort);
    }

    @Override
    public List<String> attributes() {
        return attributes;
    }

    @Override
    public void use(PeerTerms agreed) {
        loop.execute(() -> {
            terms = agreed;
            trunk.ifPresent(remote -> remote.use(agreed));
        });
    }

    @Override
    public void open() {
        loop.execute(() -> openAfter(() -> {}));
    }

    @Override
    public void close() {
        loop.execute(() -> session.unlink(this));
    }

    /** From any thread. */
    void connect(CallEnd end, String callId, Identity user) {
        loop.execute(() -> {
            call = end;
            session.identify(this, callId, user);
        });
    }

    /** From any thread. See {@link Way#whenSent}. */
    void whenSent(LongConsumer listener) {
        loop.execute(() -> loop.whenFlushed(listener));
    }

    /** From any thread. It takes over the buffer. */
    void voiceToClient(ByteBuffer datagram) {
        loop.execute(() -> fromCall(RtpPacket.read(datagram)));
    }

    /** From any thread. It takes over the buffer. */
    void floorToClient(ByteBuffer datagram) {
        loop.execute(() -> AppPacket.in(datagram, AppPacket.MCPT).forEach(this::fromCall));
    }

    /** Sends what has to come first, and opens if it has not yet. */
    void openAfter(Runnable first) {
        if (state != State.WAITING) {
            first.run();
            return;
        }
        session.drain();
        first.run();
        state = State.OPEN;
        waiting.forEach(this::fromCall);
        waiting.clear();
    }

    void shut() {
        state = State.CLOSED;
        call = CallEnd.NONE;
        waiting.clear();
        trunk.ifPresent(Trunk::close);
    }

    boolean isOpen() {
        return state == State.OPEN;
    }

    private boolean hasFloorControl() {
        return terms != null && terms.control().isPresent();
    }

    void remind() {
        call.remind();
    }

    void passedOver(RtpPacket packet) {
        call.passedOver(packet);
    }

    void fromClient(ReceptionReport report) {
        call.report(report);
    }

    void fromClient(RtpPacket packet, Packing packing) {
        if (terms != null) {
            call.voice(terms.toPeer().convert(packet, packing));
        }
    }

    /** A client knows the session's SSRC and not the call's. Our own calls also learn from one that it has chosen itself. */
    void fromClient(AppPacket packet) {
        if (terms != null && hasFloorControl()) {
            boolean mapped = trunk.isPresent() || packet.ssrc() == session.ssrc();
            call.floor(packet.from(mapped ? terms.ssrc().orElse(packet.ssrc()) : packet.ssrc()));
        }
    }

    void fromCall(RtpPacket packet) {
        if (isOpen() && terms != null) {
            Packing packing = terms.fromPeer().get(packet.payloadType());
            if (packing == null) {
                meters.dropped(Drop.PAYLOAD_TYPE);
            } else {
                session.toClient(packet, packing);
            }
        }
    }

    void fromCall(AppPacket packet) {
        if (isOpen() && hasFloorControl()) {
            session.toClient(packet);
        } else if (state == State.WAITING) {
            if (waiting.size() == MAX_WAITING) {
                waiting.remove();
            }
            waiting.add(packet);
        }
    }
}
