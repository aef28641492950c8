package org.mcptt.media.detail;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RtcpTest {
    private static final String EMPTY_REPORT = "80c90001 00000001";
    private static final String QUARTER_LOST = "00000007 40000009 00001000 000000a0 00000000 00000000";
    private static final String JITTERY = "00000008 01000001 00001000 80000000 00000000 00000000";
    private static final String RECEIVER_REPORT = "81c90007 00000001" + QUARTER_LOST;
    private static final String SENDER_REPORT = "82c80012 00000001" + "ffffffff".repeat(5) + QUARTER_LOST + JITTERY;
    private static final String FLOOR_REQUEST = "80cc0002 00000001 4d435054";

    private static ByteBuffer octets(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    @Test
    void aReportIsFoundAnywhereInACompoundPacket() {
        assertThat(ReceptionReport.in(octets(RECEIVER_REPORT + FLOOR_REQUEST))).contains(new ReceptionReport(64, 160));
        assertThat(ReceptionReport.in(octets(FLOOR_REQUEST + RECEIVER_REPORT))).contains(new ReceptionReport(64, 160));
    }

    @Test
    void ofSeveralSourcesTheWorstFiguresCount() {
        assertThat(ReceptionReport.in(octets(SENDER_REPORT))).contains(new ReceptionReport(64, 1L << 31));
    }

    @Test
    void withNoWholeBlockThereIsNoReport() {
        assertThat(ReceptionReport.in(octets(EMPTY_REPORT))).isEmpty();
        assertThat(ReceptionReport.in(octets(RECEIVER_REPORT).limit(31))).isEmpty();
        assertThat(ReceptionReport.in(octets("81c90001 00000001" + QUARTER_LOST)))
                .isEmpty();
    }

    @Test
    void aControlMessageIsKnownByItsNameEvenIfItIsCutShort() {
        assertThat(Rtcp.hasControlMessage(octets(EMPTY_REPORT + FLOOR_REQUEST))).isTrue();
        assertThat(Rtcp.hasControlMessage(octets("80cc0009 00000001 4d435043"))).isTrue();
        assertThat(Rtcp.hasControlMessage(octets("80cc0002 00000001 4d435058"))).isFalse();
        assertThat(Rtcp.hasControlMessage(octets("80600002 00000001 4d435054"))).isFalse();
        assertThat(Rtcp.hasControlMessage(octets(RECEIVER_REPORT))).isFalse();
    }

    @Test
    void noDamageMakesThemThrowOrMoveThePosition() {
        Random random = new Random(6);
        int reports = 0;
        for (int round = 0; round < 20_000; round++) {
            ByteBuffer datagram = octets(SENDER_REPORT + RECEIVER_REPORT + FLOOR_REQUEST);
            for (int faults = random.nextInt(12); faults > 0; faults--) {
                datagram.put(random.nextInt(datagram.limit()), (byte) random.nextInt());
            }
            datagram.limit(random.nextInt(datagram.limit() + 1));

            reports += ReceptionReport.in(datagram).isPresent() ? 1 : 0;
            Rtcp.hasControlMessage(datagram);

            assertThat(datagram.position()).isZero();
        }
        assertThat(reports).isBetween(1000, 19_000);
    }
}
