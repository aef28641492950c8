package org.mcptt.media.relay;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Capture;
import org.mcptt.media.detail.Rtcp;
import org.mcptt.protocol.Identity;

/** Publishes a {@link Capture} of each floor control or call control message that crosses one socket. */
final class Tap {
    /** Whose a socket's packets are. It is asked on the socket's loop. */
    interface Owner {
        /** For ports that only relay between a client and another server. */
        Owner UNKNOWN = new Owner() {};

        default @Nullable String call() {
            return null;
        }

        default @Nullable Identity userAt(InetSocketAddress remote) {
            return null;
        }
    }

    private static final int RECEIVED_PER_SECOND = 20;
    private static final long SECOND_NS = 1_000_000_000;

    private final InetSocketAddress local;
    private final CallLoop loop;
    private final LongSupplier nanos;
    private Owner owner = Owner.UNKNOWN;

    /** How many each user has sent in the present second. Strangers count as one. */
    private final Map<Optional<Identity>, Integer> received = new HashMap<>();

    private long secondBeganNs;

    Tap(InetSocketAddress local, CallLoop loop) {
        this(local, loop, System::nanoTime);
    }

    Tap(InetSocketAddress local, CallLoop loop, LongSupplier nanos) {
        this.nanos = nanos;
        this.secondBeganNs = nanos.getAsLong();
        this.local = local;
        this.loop = loop;
    }

    void belongsTo(Owner known) {
        owner = known;
    }

    void received(ByteBuffer datagram, InetSocketAddress source) {
        if (Capture.isWanted() && Rtcp.hasControlMessage(datagram) && isWithinRate(source)) {
            captureOf(datagram, source, false).publish();
        }
    }

    /** The listeners are told once the datagram has left, so that they do not hold it up. */
    void sending(ByteBuffer datagram, InetSocketAddress destination) {
        if (Capture.isWanted() && Rtcp.hasControlMessage(datagram)) {
            loop.afterFlush(captureOf(datagram, destination, true)::publish);
        }
    }

    /** A radio that loops must not overwrite the trace of its call. */
    private boolean isWithinRate(InetSocketAddress source) {
        long nowNs = nanos.getAsLong();
        if (nowNs - secondBeganNs >= SECOND_NS) {
            secondBeganNs = nowNs;
            received.clear();
        }
        return received.merge(Optional.ofNullable(owner.userAt(source)), 1, Integer::sum) <= RECEIVED_PER_SECOND;
    }

    private Capture captureOf(ByteBuffer datagram, InetSocketAddress remote, boolean sent) {
        byte[] bytes = new byte[datagram.remaining()];
        datagram.get(datagram.position(), bytes);
        return new Capture(
                Capture.Protocol.FLOOR, "UDP", local, remote, sent, bytes, owner.call(), owner.userAt(remote));
    }
}
