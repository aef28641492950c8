package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import java.net.InetSocketAddress;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** How one stream of a call reaches one member. It is used on the call's loop. */
interface Way {
    /** Takes the address from SDP, or none; true if the member may have missed something. */
    boolean signal(@Nullable InetSocketAddress address);

    /** Whether anything can be sent. */
    boolean isOpen();

    /** Whether it has an address, but another member's. */
    boolean isCutOff();

    /** For an open way. Takes over the buffer. */
    void send(ByteBuf datagram);

    /** Tells when, by {@link System#nanoTime}, what has been sent so far has left the server. It may tell on another loop. */
    void whenSent(LongConsumer listener);

    /** Delivers what has already arrived, now. */
    void drain();
}
