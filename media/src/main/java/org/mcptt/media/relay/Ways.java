package org.mcptt.media.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The ways to one member's two streams. */
record Ways(Way speech, Way floor) {
    /** To a member on a pre-established session, which has the sockets and knows the addresses. */
    static Ways through(Optional<Joint> joint) {
        return new Ways(new Spliced(joint, Joint::voiceToClient), new Spliced(joint, Joint::floorToClient));
    }

    private record Spliced(Optional<Joint> joint, BiConsumer<Joint, ByteBuffer> delivery) implements Way {
        @Override
        public boolean signal(@Nullable InetSocketAddress address) {
            return false;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public boolean isCutOff() {
            return false;
        }

        @Override
        public void send(ByteBuf datagram) {
            byte[] octets = ByteBufUtil.getBytes(datagram);
            datagram.release();
            if (joint.isPresent()) {
                delivery.accept(joint.get(), ByteBuffer.wrap(octets));
            }
        }

        @Override
        public void whenSent(LongConsumer listener) {
            joint.ifPresent(found -> found.whenSent(listener));
        }

        /** The session has kept its client's packets in order. */
        @Override
        public void drain() {}
    }
}
