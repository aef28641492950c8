package org.mcptt.media.relay;

import static org.mcptt.protocol.RefusedException.require;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.mcptt.media.preestablished.SessionPorts;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.floor.McpcMessage;

/** What the ports of all pre-established sessions share. Any thread may call. */
final class SessionRelays {
    private static final Refusal NO_PORT = Refusal.tryLater("no media port is free");

    private final PortPool pool;
    private final MediaMeters meters;
    private final boolean learnsAddresses;
    private final Joints joints = new Joints();

    /** A session holds its ports while it is idle, so a quarter of the range is kept for calls. */
    private final Semaphore room;

    SessionRelays(PortPool pool, MediaMeters meters, boolean learnsAddresses) {
        this.pool = pool;
        this.meters = meters;
        this.learnsAddresses = learnsAddresses;
        room = new Semaphore(pool.pairs() * 3 / 4);
    }

    SessionPorts open(CallLoop loop, Consumer<McpcMessage> listener) {
        require(
                room.tryAcquire(),
                Refusal.tryLater("pre-established sessions have all their share of the media ports"));
        PortPair ports = pool.take(loop).orElseThrow(() -> {
            closed();
            return new RefusedException(NO_PORT);
        });
        SessionRelay session = new SessionRelay(this, loop, ports, meters, listener);
        session.listen();
        return session;
    }

    void closed() {
        room.release();
    }

    /** Empty for a call of this server's. */
    Optional<Trunk> trunkTo(Optional<InetSocketAddress> callSpeech, CallLoop loop) {
        return callSpeech.filter(address -> !pool.isOurs(address)).map(address -> trunk(loop));
    }

    Optional<String> callAt(InetSocketAddress speech) {
        return pool.callAt(speech);
    }

    Trunk trunk(CallLoop loop) {
        return new Trunk(pool.take(loop).orElseThrow(() -> new RefusedException(NO_PORT)), meters);
    }

    Joints joints() {
        return joints;
    }

    boolean learnsAddresses() {
        return learnsAddresses;
    }
}
