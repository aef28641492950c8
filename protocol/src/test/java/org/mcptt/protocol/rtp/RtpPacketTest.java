package org.mcptt.protocol.rtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.MalformedException;

class RtpPacketTest {
    private static byte[] octets(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    @Test
    void theFixedHeaderIsWrittenAndRead() {
        byte[] wire = octets("80e0fffe 80000001 fffffffd 0102");
        assertThat(RtpPacket.of(true, 96, 65_534, 0x8000_0001L, 0xFFFF_FFFDL, new byte[] {1, 2})
                        .toBytes())
                .isEqualTo(wire);
        RtpPacket packet = RtpPacket.read(wire);
        assertThat(List.of(packet.marker(), packet.payloadType(), packet.sequence(), packet.timestamp(), packet.ssrc()))
                .isEqualTo(List.of(true, 96, 65_534, 0x8000_0001L, 0xFFFF_FFFDL));
    }

    @Test
    void sourcesAndExtensionSurviveARewrite() {
        String rest = "0001 00000002 00000003 00000004 bede0001 10aa0000";
        RtpPacket packet = RtpPacket.read(octets("b1e0" + rest + "0102 0002"));
        assertThat(packet.payload()).containsExactly(1, 2);
        assertThat(packet.withPayloadType(97).toBytes()).isEqualTo(octets("b1e1" + rest + "0102 0002"));
        assertThat(packet.withPayload(new byte[] {9}).toBytes()).isEqualTo(octets("91e0" + rest + "09"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "80600001 00000002",
                "00600001 00000002 00000003",
                "81600001 00000002 00000003",
                "90600001 00000002 00000003",
                "90600001 00000002 00000003 bedeffff",
                "a0600001 00000002 00000003 09"
            })
    void aBrokenHeaderIsMalformed(String hex) {
        assertThatThrownBy(() -> RtpPacket.read(octets(hex))).isInstanceOf(MalformedException.class);
    }

    @ParameterizedTest
    @CsvSource({"80c9, true", "80cc, true", "80e0, false", "8080, false", "80, false"})
    void rtcpIsToldFromRtp(String hex, boolean rtcp) {
        assertThat(RtpPacket.isRtcp(ByteBuffer.wrap(octets(hex)))).isEqualTo(rtcp);
    }

    @Property(seed = "1", tries = 1000)
    void anyBytesAreKeptWholeOrCalledMalformed(@ForAll @Size(min = 1, max = 100) byte[] datagram) {
        datagram[0] = (byte) (datagram[0] & 0x3F | 0x80);
        try {
            RtpPacket packet = RtpPacket.read(datagram);
            assertThat(packet.toBytes()).isEqualTo(datagram);
            assertThat(RtpPacket.read(packet.withPayload(packet.payload()).toBytes())
                            .payload())
                    .isEqualTo(packet.payload());
        } catch (MalformedException e) {
            assertThat(e.getMessage()).contains("RTP");
        }
    }
}
