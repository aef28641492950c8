package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import java.net.InetSocketAddress;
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

    /** Delivers what has already arrived, now. */
    void drain();
}
