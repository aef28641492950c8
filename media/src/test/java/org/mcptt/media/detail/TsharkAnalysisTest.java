package org.mcptt.media.detail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.protocol.rtp.RtpPacket;
import org.mcptt.testing.Programs;

/** Gives the same packets to {@link RtpReception} and to the RTP stream analysis of tshark. */
class TsharkAnalysisTest {
    private static final int PORT = 40_000;
    private static final int PACKETS = 600;
    /** SSRC, payload, packets, lost and its share; then the least, mean and greatest delta, and the same of jitter. */
    private static final Pattern ROW =
            Pattern.compile("0x(\\p{XDigit}{8}) .*? (\\d+) +(-?\\d+) \\(.*?\\)(?: +[\\d.-]+){4} +([\\d.]+) +([\\d.]+)");

    private record Arrival(long timeUs, RtpPacket packet) {}

    /** The payload type is a static one, so that tshark knows its clock rate. */
    private record Source(int ssrc, int payloadType, int clockRate, int lossPercent, int maxDelayUs) {
        /** The timestamps wrap on the way. So do numbers that keep their order: else tshark 4.0 counts the wrap twice. */
        List<Arrival> arrivals() {
            int first = keepsOrder() ? 65_300 : 1;
            Random random = new Random(ssrc);
            List<Arrival> arrivals = new ArrayList<>();
            for (int i = 0; i < PACKETS; i++) {
                boolean edge = i < 5 || i >= PACKETS - 5;
                if (edge || random.nextInt(100) >= lossPercent) {
                    arrivals.add(new Arrival(
                            20_000L * i + (edge ? 0 : random.nextInt(maxDelayUs)),
                            RtpPacket.of(
                                    false, payloadType, first + i, (i - 100L) * clockRate / 50, ssrc, new byte[8])));
                }
            }
            arrivals.sort(Comparator.comparingLong(Arrival::timeUs));
            return arrivals;
        }

        boolean keepsOrder() {
            return maxDelayUs < 20_000;
        }
    }

    @Test
    void lossAndJitterAreThoseThatTsharkFinds(@TempDir Path folder) throws IOException {
        List<Source> sources = List.of(
                new Source(1, 0, 8000, 0, 2000),
                new Source(2, 8, 8000, 5, 19_000),
                new Source(3, 6, 16_000, 20, 9000),
                new Source(4, 0, 8000, 5, 70_000));
        Path capture = Files.write(
                folder.resolve("voice.pcap"),
                pcap(sources.stream()
                        .flatMap(source -> source.arrivals().stream())
                        .sorted(Comparator.comparingLong(Arrival::timeUs))
                        .toList()));

        ProcessBuilder tshark = new ProcessBuilder(
                Programs.require("tshark").toString(),
                "-n",
                "-q",
                "-r",
                capture.toString(),
                "-d",
                "udp.port==" + PORT + ",rtp",
                "-z",
                "rtp,streams");
        tshark.environment().put("LC_ALL", "C");
        String analysis = Programs.run(tshark);

        List<MatchResult> rows = ROW.matcher(analysis).results().toList();
        assertThat(rows).as(analysis).hasSameSizeAs(sources);
        for (MatchResult row : rows) {
            Source source = sources.get(Integer.parseInt(row.group(1), 16) - 1);
            RtpReception reception = new RtpReception(source.clockRate());
            DoubleSummaryStatistics jitter = new DoubleSummaryStatistics();
            for (Arrival arrival : source.arrivals()) {
                RtpPacket packet = arrival.packet();
                reception.voice(
                        packet.ssrc(), packet.sequence(), packet.timestamp(), packet.marker(), arrival.timeUs() * 1000);
                jitter.accept(reception.jitterMs());
            }
            assertThat(reception.received()).as(analysis).isEqualTo(Long.parseLong(row.group(2)));
            assertThat(reception.lost()).as(analysis).isEqualTo(Long.parseLong(row.group(3)));
            // tshark leaves a packet that has been overtaken out of the jitter, which RFC 3550 6.4.1 does not.
            if (source.keepsOrder()) {
                assertThat(jitter.getSum() / (jitter.getCount() - 1))
                        .as(analysis)
                        .isCloseTo(Double.parseDouble(row.group(4)), within(0.002));
                assertThat(jitter.getMax()).as(analysis).isCloseTo(Double.parseDouble(row.group(5)), within(0.002));
            }
        }
    }

    /** Raw IPv4 from loopback to loopback, with no checksums. */
    private static byte[] pcap(List<Arrival> arrivals) {
        int length = 20 + 8 + arrivals.get(0).packet().toBytes().length;
        ByteBuffer file = ByteBuffer.allocate(24 + arrivals.size() * (16 + length));
        file.putInt(0xA1B2C3D4).putInt(0x0002_0004).putLong(0).putInt(0xFFFF).putInt(101);
        for (Arrival arrival : arrivals) {
            file.putInt((int) (arrival.timeUs() / 1_000_000))
                    .putInt((int) (arrival.timeUs() % 1_000_000))
                    .putInt(length)
                    .putInt(length);
            file.putInt(0x4500_0000 | length)
                    .putInt(0)
                    .putInt(0x4011_0000)
                    .putInt(0x7F00_0001)
                    .putInt(0x7F00_0001);
            file.putShort((short) (PORT + 2))
                    .putShort((short) PORT)
                    .putInt((length - 20) << 16)
                    .put(arrival.packet().toBytes());
        }
        return file.array();
    }
}
