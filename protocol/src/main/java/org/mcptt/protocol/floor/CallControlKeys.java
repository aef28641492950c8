package org.mcptt.protocol.floor;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.mcptt.protocol.MalformedException;

/** Takes the key of a private call out of Connect (TS 24.380 8.3.3), for a datagram that a person is to see. */
public final class CallControlKeys {
    private static final int HEADER_BYTES = 12;

    private CallControlKeys() {}

    /** A copy of the same length. Of a datagram that cannot be read, only the first header is left. */
    public static byte[] masked(byte[] datagram, byte mask) {
        byte[] copy = datagram.clone();
        try {
            for (AppPacket packet : AppPacket.in(ByteBuffer.wrap(copy), AppPacket.MCPC)) {
                packet.fields((id, value) -> {
                    while (id == McpcField.PCK_I_MESSAGE.id() && value.hasRemaining()) {
                        value.put(mask);
                    }
                });
            }
        } catch (MalformedException e) {
            Arrays.fill(copy, Math.min(HEADER_BYTES, copy.length), copy.length, mask);
        }
        return copy;
    }
}
