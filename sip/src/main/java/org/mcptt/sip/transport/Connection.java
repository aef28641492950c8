package org.mcptt.sip.transport;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One TCP connection, with or without TLS, opened by either side. Only the network's thread touches it. */
final class Connection {
    final Channel channel;
    final InetSocketAddress peer;
    final boolean outbound;
    final StreamFramer framer = new StreamFramer();

    /** The calls that have sent on it. A peer may answer them here, however long that takes. */
    final Set<String> callIds = new HashSet<>();

    /** What waits for it to open; each is told whether it did. */
    final List<Consumer<Boolean>> waiting = new ArrayList<>();

    /** The address at which the peer says it listens. */
    @Nullable
    InetSocketAddress alias;

    /** Why TLS failed on it. With TLS 1.3, a peer refuses this side's certificate only after the handshake. */
    @Nullable
    String tlsFault;

    boolean connecting;
    long received;
    long sent;

    Connection(Channel channel, InetSocketAddress peer, boolean outbound) {
        this.channel = channel;
        this.peer = peer;
        this.outbound = outbound;
        connecting = outbound;
    }

    boolean isUsable() {
        return connecting || channel.isActive();
    }

    /**
     * Writes without waiting.
     *
     * @param ifUnreachable runs instead if the connection never opens
     */
    void send(Parcel parcel, Runnable ifUnreachable) {
        if (connecting) {
            waiting.add(opened -> {
                if (opened) {
                    write(parcel);
                } else {
                    ifUnreachable.run();
                }
            });
        } else {
            write(parcel);
        }
    }

    private void write(Parcel parcel) {
        if (channel.isActive() && !channel.isWritable()) {
            // The peer has stopped reading. Closing fails all that is queued for it.
            channel.close();
        }
        sent++;
        if (outbound && !parcel.callId.isEmpty()) {
            callIds.add(parcel.callId);
        }
        byte[] bytes = parcel.forTcp();
        Tap.stream(this, true, bytes);
        channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(written -> {
            if (!written.isSuccess()) {
                parcel.onFailure.accept("the connection was lost");
            }
        });
    }

    /** Closes once the responses that have been handed to the network are written. */
    void closeAfterWrites() {
        channel.eventLoop()
                .execute(() -> channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE));
    }
}
