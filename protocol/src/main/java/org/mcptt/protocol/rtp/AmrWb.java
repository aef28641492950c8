package org.mcptt.protocol.rtp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mcptt.protocol.MalformedException;

/**
 * Moves the frames of a single-channel AMR-WB payload between the bandwidth-efficient format (RFC 4867 4.3) and the
 * octet-aligned one (4.4, without CRCs, interleaving or robust sorting). No speech bit changes. A payload that is not of
 * the format it is said to be throws {@link MalformedException}.
 */
public final class AmrWb {
    public static final String ENCODING = "AMR-WB";

    private static final int MODE_REQUEST_BITS = 4;
    private static final int TOC_ENTRY_BITS = 6;
    private static final int FOLLOWED_BIT = 0x20;
    private static final int RESERVED = -1;

    /** By frame type: the nine modes, comfort noise, four reserved, speech lost, no data (TS 26.201 4.2). */
    private static final int[] FRAME_BITS = {
        132, 177, 253, 285, 317, 365, 397, 461, 477, 40, RESERVED, RESERVED, RESERVED, RESERVED, 0, 0
    };

    private AmrWb() {}

    public static byte[] toOctetAligned(byte[] bandwidthEfficient) {
        return new Repacker(bandwidthEfficient, true).repack();
    }

    public static byte[] toBandwidthEfficient(byte[] octetAligned) {
        return new Repacker(octetAligned, false).repack();
    }

    /** The number of speech bits in a frame of this type. */
    public static int frameBits(int frameType) {
        if (FRAME_BITS[frameType] == RESERVED) {
            throw new MalformedException("AMR-WB frame type " + frameType + " is reserved");
        }
        return FRAME_BITS[frameType];
    }

    /** Both formats have the same items in the same order; one of them pads each item to a whole octet. */
    private static final class Repacker {
        private final byte[] in;
        private final byte[] out;
        private final boolean alignOutput;
        private int inBit;
        private int outBit;

        Repacker(byte[] in, boolean alignOutput) {
            this.in = in;
            this.out = new byte[in.length * 2];
            this.alignOutput = alignOutput;
        }

        byte[] repack() {
            copy(MODE_REQUEST_BITS);
            List<Integer> frames = new ArrayList<>();
            int entry;
            do {
                entry = copy(TOC_ENTRY_BITS);
                frames.add(frameBits((entry >> 1) & 0x0F));
            } while ((entry & FOLLOWED_BIT) != 0);
            frames.forEach(this::copy);
            // RFC 4867 4.5.1: a payload whose length disagrees with its table of contents is discarded.
            if (roundUp(inBit) != in.length * Byte.SIZE) {
                throw new MalformedException("the AMR-WB payload is longer than its frames");
            }
            return Arrays.copyOf(out, roundUp(outBit) / Byte.SIZE);
        }

        /** Copies one item, and returns its last bits. */
        private int copy(int bits) {
            if (inBit + bits > in.length * Byte.SIZE) {
                throw new MalformedException("the AMR-WB payload is shorter than its frames");
            }
            int value = 0;
            for (int i = 0; i < bits; i++, inBit++, outBit++) {
                int bit = (in[inBit >> 3] >> (7 - (inBit & 7))) & 1;
                out[outBit >> 3] |= (byte) (bit << (7 - (outBit & 7)));
                value = (value << 1) | bit;
            }
            if (alignOutput) {
                outBit = roundUp(outBit);
            } else {
                inBit = roundUp(inBit);
            }
            return value;
        }

        private static int roundUp(int bits) {
            return (bits + 7) & ~7;
        }
    }
}
