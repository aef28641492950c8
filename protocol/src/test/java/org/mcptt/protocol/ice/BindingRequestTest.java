package org.mcptt.protocol.ice;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.Mutations;

class BindingRequestTest {
    /** RFC 5769 2.1. It has ICE-CONTROLLED. */
    private static final byte[] SAMPLE = HexFormat.of()
            .parseHex("000100582112a442b7e7a701bc34d686fa87dfae802200105354554e207465737420636c69656e74"
                    + "002400046e0001ff80290008932ff9b151263b36000600096576746a3a68367659202020"
                    + "000800149aeaa70cbfd8cb56781ef2b5b2d3f249c1b571a280280004e57a3bcf");

    private static final IceCredentials OWN = new IceCredentials("evtj", "VOkJxbRl1RmTxUk/WvJxBt");

    private static BindingRequest read(byte[] datagram) {
        return BindingRequest.read(ByteBuffer.wrap(datagram)).orElseThrow();
    }

    private static String errorCode(Optional<byte[]> response) {
        byte[] octets = response.orElseThrow();
        assertThat(HexFormat.of().formatHex(octets)).startsWith("0111");
        return octets[26] + String.format("%02d", octets[27]);
    }

    @Test
    void theSampleIsAuthenticAndItsSenderIsToldToTakeControl() {
        BindingRequest request = read(SAMPLE);

        assertThat(request.username()).isEqualTo("evtj:h6vY");
        assertThat(request.priority()).isEqualTo(0x6e0001ff);
        assertThat(request.component()).isEqualTo(1);
        assertThat(request.nominates()).isFalse();
        assertThat(errorCode(request.refusal(OWN))).isEqualTo("487");
    }

    @Test
    void otherCredentialsOrNoneAreRefused() {
        assertThat(errorCode(read(SAMPLE).refusal(new IceCredentials("evtj", "other"))))
                .isEqualTo("401");
        assertThat(errorCode(read(SAMPLE).refusal(new IceCredentials("evt", OWN.password()))))
                .isEqualTo("401");
        assertThat(errorCode(read(HexFormat.of().parseHex("000100002112a442b7e7a701bc34d686fa87dfae"))
                        .refusal(OWN)))
                .isEqualTo("400");
    }

    /** The attributes are those of RFC 5769 2.2 and 2.3. */
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 002000080001a147e112a643",
        "2001:db8:1234:5678:11:2233:4455:6677, 002000140002a1470113a9faa5d3f179bc25f4b5bed2b9d9"
    })
    void aSuccessHasTheMappedAddressASignatureAndAFingerprint(String host, String attribute) {
        byte[] response = read(SAMPLE).success(OWN, new InetSocketAddress(host, 32_853));

        assertThat(HexFormat.of().formatHex(response))
                .matches("0101" + HexFormat.of().toHexDigits((short) (response.length - 20))
                        + "2112a442b7e7a701bc34d686fa87dfae" + attribute + "00080014.{40}80280004.{8}");
    }

    @Test
    void anIndicationAndRtpAreNoRequests() {
        assertThat(BindingRequest.read(
                        ByteBuffer.wrap(HexFormat.of().parseHex("001100002112a442b7e7a701bc34d686fa87dfae"))))
                .isEmpty();
        assertThat(BindingRequest.isStun(
                        ByteBuffer.wrap(HexFormat.of().parseHex("806000012112a442b7e7a701bc34d686fa87dfae"))))
                .isFalse();
    }

    @Property(seed = "1", tries = 3000)
    void aDamagedRequestIsNeverAuthentic(@ForAll long seed) {
        Mutations.readsOrRefuses(
                SAMPLE,
                seed,
                datagram -> BindingRequest.read(ByteBuffer.wrap(datagram))
                        .filter(request -> datagram.length < 100 || !Arrays.equals(datagram, 4, 100, SAMPLE, 4, 100))
                        .ifPresent(request ->
                                assertThat(errorCode(request.refusal(OWN))).isIn("400", "401")));
    }
}
