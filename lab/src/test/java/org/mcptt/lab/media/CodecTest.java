package org.mcptt.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.rtp.AmrWb;
import org.mcptt.protocol.sdp.PayloadFormat;

class CodecTest {
    private static final Codec ALIGNED = Codec.amrWbOctetAligned(96);
    private static final Codec PACKED = Codec.amrWbBandwidthEfficient(97);

    @Test
    void aFrameOfOnesIsPackedAsRfc4867Draws() {
        Frame ones = new Frame("ff".repeat(31) + "f8");

        assertThat(ALIGNED.pack(ones)).asHexString().isEqualTo("F014" + "FF".repeat(31) + "F8");
        assertThat(PACKED.pack(ones)).asHexString().isEqualTo("F17F" + "FF".repeat(30) + "FE");
    }

    @Property(seed = "4867")
    void bothPackingsCarryTheSameBitsAndAgreeWithTheRelay(@ForAll @Size(32) byte[] bits) {
        bits[31] &= (byte) 0xF8;
        Frame frame = Frame.of(bits);

        assertThat(ALIGNED.unpack(ALIGNED.pack(frame))).isEqualTo(frame);
        assertThat(PACKED.unpack(PACKED.pack(frame))).isEqualTo(frame);
        assertThat(AmrWb.toBandwidthEfficient(ALIGNED.pack(frame))).isEqualTo(PACKED.pack(frame));
    }

    @Test
    void aPayloadInTheOtherPackingIsNotHeardAsAFrame() {
        Frame frame = ALIGNED.newFrame();

        assertThatThrownBy(() -> PACKED.unpack(ALIGNED.pack(frame))).isInstanceOf(MalformedException.class);
        assertThatThrownBy(() -> ALIGNED.unpack(PACKED.pack(frame))).isInstanceOf(MalformedException.class);
    }

    @Test
    void theSamePackingIsPreferredAmongOfferedFormats() {
        List<PayloadFormat> offered = List.of(Codec.PCMU.format(), ALIGNED.format(), PACKED.format());

        assertThat(Codec.amrWbBandwidthEfficient(120).closestIn(offered)).contains(PACKED);
        assertThat(PACKED.closestIn(offered.subList(0, 2))).contains(ALIGNED);
        assertThat(PACKED.closestIn(offered.subList(0, 1))).isEmpty();
    }
}
