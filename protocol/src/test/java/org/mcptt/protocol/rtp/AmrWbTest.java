package org.mcptt.protocol.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.MalformedException;

class AmrWbTest {
    private static byte[] bits(String text) {
        byte[] octets = new byte[(text.length() + 7) / 8];
        for (int i = 0; i < text.length(); i++) {
            octets[i / 8] |= (byte) ((text.charAt(i) - '0') << (7 - i % 8));
        }
        return octets;
    }

    private static String padded(String item) {
        return item + "0".repeat(-item.length() & 7);
    }

    @Test
    void comfortNoiseMovesSixBits() {
        byte[] aligned = HexFormat.of().parseHex("f04cffffffff01");
        byte[] efficient = HexFormat.of().parseHex("f4ffffffffc040");
        assertThat(AmrWb.toBandwidthEfficient(aligned)).isEqualTo(efficient);
        assertThat(AmrWb.toOctetAligned(efficient)).isEqualTo(aligned);
    }

    /** A frame holds 20 ms at its mode's bit rate. */
    @ParameterizedTest
    @CsvSource({"0,6600", "1,8850", "2,12650", "3,14250", "4,15850", "5,18250", "6,19850", "7,23050", "8,23850"})
    void frameSizesFollowTheBitRates(int mode, int bitsPerSecond) {
        assertThat(AmrWb.frameBits(mode)).isEqualTo(bitsPerSecond / 50);
    }

    @Provide
    Arbitrary<List<Integer>> frameTypes() {
        return Arbitraries.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 15)
                .list()
                .ofMinSize(1)
                .ofMaxSize(12);
    }

    @Property(seed = "1")
    void everyBitOfEveryFrameIsKept(@ForAll("frameTypes") List<Integer> types, @ForAll long seed) {
        Random random = new Random(seed);
        IntFunction<String> noise =
                length -> random.ints(length, 0, 2).mapToObj(String::valueOf).collect(Collectors.joining());
        List<String> items = new ArrayList<>(List.of(noise.apply(4)));
        for (int i = 0; i < types.size(); i++) {
            items.add((i < types.size() - 1 ? "1" : "0")
                    + Integer.toBinaryString(16 + types.get(i)).substring(1)
                    + noise.apply(1));
        }
        types.forEach(type -> items.add(noise.apply(AmrWb.frameBits(type))));
        byte[] efficient = bits(String.join("", items));
        byte[] aligned = bits(items.stream().map(AmrWbTest::padded).collect(Collectors.joining()));

        assertThat(AmrWb.toOctetAligned(efficient)).isEqualTo(aligned);
        assertThat(AmrWb.toBandwidthEfficient(aligned)).isEqualTo(efficient);
    }

    @ParameterizedTest
    @CsvSource({
        "'', shorter",
        "f0, shorter",
        "f04cffff, shorter",
        "f0fcfc, shorter",
        "f04cffffffff0100, longer",
        "f054, reserved"
    })
    void aPayloadThatDisagreesWithItsContentsIsMalformed(String hex, String cause) {
        assertThatThrownBy(() -> AmrWb.toBandwidthEfficient(HexFormat.of().parseHex(hex)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @Property(seed = "2", tries = 2000)
    void anyBytesAreRepackedOrCalledMalformed(@ForAll @Size(max = 40) byte[] payload, @ForAll boolean aligned) {
        try {
            byte[] back = aligned
                    ? AmrWb.toOctetAligned(AmrWb.toBandwidthEfficient(payload))
                    : AmrWb.toBandwidthEfficient(AmrWb.toOctetAligned(payload));
            assertThat(back).hasSameSizeAs(payload);
        } catch (MalformedException e) {
            assertThat(e.getMessage()).contains("AMR-WB");
        }
    }
}
