package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The way to and from one stream of one member, by a socket of the call's. */
final class Route implements Way {
    private final Attendee attendee;
    private final Lane lane;
    private final Endpoint endpoint = new Endpoint();
    private @Nullable InetSocketAddress claimed;

    Route(Attendee attendee, Lane lane) {
        this.attendee = attendee;
        this.lane = lane;
    }

    Attendee attendee() {
        return attendee;
    }

    @Override
    public boolean signal(@Nullable InetSocketAddress address) {
        return claimIf(endpoint.signal(address));
    }

    /** See {@link Endpoint#confirm}. */
    void confirm() {
        endpoint.confirm();
    }

    /** See {@link Endpoint#learn}. */
    boolean learn(InetSocketAddress source, Route other) {
        return claimIf(endpoint.learn(source, other.endpoint));
    }

    private boolean claimIf(boolean moved) {
        if (moved) {
            if (claimed != null) {
                lane.disclaim(claimed, this);
            }
            claimed = endpoint.address();
            if (claimed != null) {
                lane.claim(claimed, this);
            }
        }
        return moved;
    }

    /** Whether it has an address, and that address is its own. */
    @Override
    public boolean isOpen() {
        return claimed != null && lane.owner(claimed) == this;
    }

    @Override
    public boolean isCutOff() {
        return claimed != null && !isOpen();
    }

    @Override
    public void send(ByteBuf datagram) {
        lane.socket().send(datagram, Objects.requireNonNull(claimed));
    }

    @Override
    public void whenSent(LongConsumer listener) {
        lane.socket().whenSent(listener);
    }

    @Override
    public void drain() {
        lane.socket().drain();
    }
}
