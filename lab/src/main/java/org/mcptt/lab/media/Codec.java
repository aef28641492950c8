package org.mcptt.lab.media;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sdp.PayloadFormat;

/**
 * A speech format, with one frame in each packet. The frames are noise, each unlike any other, so that a listener can
 * tell exactly what it heard. AMR-WB is packed here and not by the server's code, which it is meant to check.
 */
public record Codec(PayloadFormat format) {
    public static final Codec PCMU = new Codec(new PayloadFormat(0, "PCMU", 8000, 1, ""));

    static final Duration FRAME_TIME = Duration.ofMillis(20);

    private static final String AMR_WB = "AMR-WB";

    /** Mode 2, 12.65 kbit/s, has 253 bits: three fewer than 32 octets. */
    private static final int AMR_WB_FRAME_BYTES = 32;

    private static final int AMR_WB_SPARE_BITS = 3;

    /** RFC 4867 4.4: no mode request, then one good frame of mode 2, each padded to an octet. */
    private static final int ALIGNED_HEADER = 0b1111_0000_0_0010_1_00;

    /** RFC 4867 4.3: the same with no padding. */
    private static final int PACKED_HEADER = 0b1111_0_0010_1;

    public static Codec amrWbOctetAligned(int payloadType) {
        return new Codec(new PayloadFormat(payloadType, AMR_WB, 16_000, 1, "octet-align=1"));
    }

    public static Codec amrWbBandwidthEfficient(int payloadType) {
        return new Codec(new PayloadFormat(payloadType, AMR_WB, 16_000, 1, ""));
    }

    /** The closest of a peer's formats: this codec, and packed in the same way if there is a choice. */
    Optional<Codec> closestIn(List<PayloadFormat> formats) {
        return formats.stream()
                .filter(format::sameCodec)
                .map(Codec::new)
                .min(Comparator.comparing(other -> other.isOctetAligned() != isOctetAligned()));
    }

    /** This format under another's payload type. */
    Codec numberedAs(Codec other) {
        return new Codec(new PayloadFormat(
                other.format.payloadType(),
                format.encoding(),
                format.clockRate(),
                format.channels(),
                format.parameters()));
    }

    int samplesPerFrame() {
        return (int) (format.clockRate() * FRAME_TIME.toMillis() / 1000);
    }

    Frame newFrame() {
        byte[] bits = new byte[isAmrWb() ? AMR_WB_FRAME_BYTES : samplesPerFrame()];
        ThreadLocalRandom.current().nextBytes(bits);
        if (isAmrWb()) {
            bits[bits.length - 1] &= (byte) (-1 << AMR_WB_SPARE_BITS);
        }
        return Frame.of(bits);
    }

    byte[] pack(Frame frame) {
        if (!isAmrWb()) {
            return frame.bits();
        }
        BigInteger speech = new BigInteger(1, frame.bits());
        BigInteger header = BigInteger.valueOf(isOctetAligned() ? ALIGNED_HEADER : PACKED_HEADER);
        BigInteger payload = header.shiftLeft(AMR_WB_FRAME_BYTES * Byte.SIZE).or(speech);
        return lastBytes(payload.shiftRight(packedShift()), amrWbPayloadBytes());
    }

    /** Throws {@link MalformedException} for a payload that {@link #pack} would not have made. */
    Frame unpack(byte[] payload) {
        if (!isAmrWb()) {
            return Frame.of(payload);
        }
        Frame frame = Frame.of(lastBytes(new BigInteger(1, payload).shiftLeft(packedShift()), AMR_WB_FRAME_BYTES));
        if (!Arrays.equals(pack(frame), payload)) {
            throw new MalformedException(
                    "not a frame of " + format + ": " + HexFormat.of().formatHex(payload));
        }
        return frame;
    }

    /** Ten bits of header and 253 of speech fit 33 octets once two of the spare bits are dropped. */
    private int packedShift() {
        return isOctetAligned() ? 0 : 2;
    }

    private int amrWbPayloadBytes() {
        return AMR_WB_FRAME_BYTES + (isOctetAligned() ? 2 : 1);
    }

    private static byte[] lastBytes(BigInteger value, int count) {
        byte[] all = value.setBit(count * Byte.SIZE).toByteArray();
        return Arrays.copyOfRange(all, all.length - count, all.length);
    }

    private boolean isAmrWb() {
        return format.encoding().equalsIgnoreCase(AMR_WB);
    }

    private boolean isOctetAligned() {
        return format.parameter("octet-align").filter("1"::equals).isPresent();
    }
}
