package org.mcptt.media.detail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RtpReceptionTest {
    private static final long MS = 1_000_000;

    private final RtpReception reception = new RtpReception(16_000);

    /** Each on time, by its number. */
    private void arrive(int... numbers) {
        for (int number : numbers) {
            reception.voice(1, number & 0xFFFF, 320L * number, false, 20 * MS * number);
        }
    }

    private String counts() {
        return reception.received() + " received, " + reception.lost() + " lost";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        in order                         | 7 8 9                   | 3 | 0
        a gap                            | 7 8 12                  | 3 | 3
        a gap across the wrap            | 65534 65537             | 2 | 2
        a late packet fills its gap      | 7 9 8                   | 3 | 0
        a late packet across the wrap    | 65534 65536 65535       | 3 | 0
        the first packet is late         | 9 10 7                  | 3 | 1
        a duplicate hides no loss        | 7 7 9 9 7               | 2 | 1
        a gap wider than the window      | 7 263 199               | 3 | 254
        a stray number                   | 7 30000 8               | 2 | 0
        a new numbering                  | 7 9 30000 30001 30003   | 5 | 2
        a new numbering across the wrap  | 30000 65535 65536       | 3 | 0
        """)
    void packetsAreCounted(String situation, String numbers, int received, int lost) {
        arrive(Stream.of(numbers.split(" ")).mapToInt(Integer::parseInt).toArray());

        assertThat(counts()).as(situation).isEqualTo(received + " received, " + lost + " lost");
    }

    @Test
    void aNewSsrcAddsToTheFiguresAndIsNoJump() {
        arrive(1, 3);
        reception.voice(2, 500, 8000, false, 100 * MS);
        reception.voice(2, 501, 8320, false, 120 * MS);

        assertThat(counts()).isEqualTo("4 received, 1 lost");
        assertThat(reception.jitterMs()).isZero();
    }

    @Test
    void aNewBurstMayNumberAfreshButWhatIsClippedFromItIsLost() {
        arrive(0, 1, 2);
        reception.pause();
        reception.voice(1, 0, 0, true, 60 * MS);
        arrive(1);
        reception.pause();
        arrive(2000);
        assertThat(counts()).isEqualTo("6 received, 0 lost");

        reception.pause();
        arrive(2004);
        assertThat(counts()).isEqualTo("7 received, 3 lost");
    }

    @Test
    void aKeepAliveThatTakesANumberIsNoLossAndOneWithItsOwnChangesNothing() {
        arrive(1);
        reception.other(1, 2);
        reception.other(1, 9000);
        reception.other(2, 40);
        arrive(3);

        assertThat(counts()).isEqualTo("3 received, 0 lost");
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 16_000, 48_000})
    void jitterIsInMillisecondsAtAnyClockRateAndAcrossTheWrapOfTheTimestamp(int clockRate) {
        RtpReception stream = new RtpReception(clockRate);
        stream.voice(1, 1, 0xFFFF_FFFFL, false, 0);
        stream.voice(1, 2, clockRate / 50 - 1, false, 36 * MS);

        assertThat(stream.jitterMs()).isCloseTo(1, within(1e-9));
    }

    @Test
    void aPauseThroughWhichTheTimestampStandsStillIsNoJitter() {
        reception.voice(1, 1, 320, true, 0);
        reception.voice(1, 2, 640, true, 500 * MS);
        reception.pause();
        reception.voice(1, 3, 960, false, 1000 * MS);
        reception.voice(1, 4, 1280, false, 9000 * MS);

        assertThat(reception.jitterMs()).isZero();
    }

    @Test
    void whateverIsDroppedRepeatedOrOvertakenTheLossIsWhatNeverCame() {
        Random random = new Random(3550);
        for (int round = 0; round < 200; round++) {
            int first = random.nextInt(1 << 16);
            List<int[]> arrivals = new ArrayList<>();
            for (int number = first; number < first + 1000; number++) {
                for (int copies = random.nextInt(10) == 0 ? random.nextInt(4) : 1; copies > 0; copies--) {
                    arrivals.add(new int[] {number + random.nextInt(60), number});
                }
            }
            arrivals.sort(Comparator.comparingInt(arrival -> arrival[0]));
            RtpReception stream = new RtpReception(8000);
            TreeSet<Integer> came = new TreeSet<>();
            for (int[] arrival : arrivals) {
                stream.voice(1, arrival[1] & 0xFFFF, 160L * arrival[1], false, 20 * MS * arrival[0]);
                came.add(arrival[1]);
            }

            assertThat(stream.received()).isEqualTo(came.size());
            assertThat(stream.lost()).isEqualTo(came.last() - came.first() + 1 - came.size());
        }
    }

    @Test
    void noPacketsMakeTheLossNegativeOrTheJitterWild() {
        Random random = new Random(3551);
        for (int i = 0; i < 100_000; i++) {
            int sequence = (random.nextInt(400) - 200 + (random.nextInt(50) == 0 ? random.nextInt() : 0)) & 0xFFFF;
            switch (random.nextInt(100)) {
                case 0 -> reception.pause();
                case 1, 2, 3 -> reception.other(1, sequence);
                default ->
                    reception.voice(random.nextInt(500) == 0 ? 2 : 1, sequence, random.nextInt(50_000), false, i * MS);
            }
            assertThat(reception.lost()).isNotNegative();
        }
        assertThat(reception.jitterMs()).isBetween(1.0, 1000.0);
    }

    @Test
    void aPacketAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int packets = 100_000;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int number = 0; number < packets; number++) {
            reception.voice(1, number & 0xFFFF, 320L * number, false, 20 * MS * number);
        }

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(packets);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLateOrRepeatedPacketAfterAGrantIsNoNewNumbering(boolean repeated) {
        RtpReception stream = new RtpReception(8000);
        IntStream.range(1000, 1050)
                .filter(n -> repeated || n != 1047)
                .forEach(n -> stream.voice(1, n, n * 160L, false, n * 20_000_000L));

        stream.pause();
        stream.voice(1, 1047, 1047 * 160L, false, 1050 * 20_000_000L);
        IntStream.range(1050, 1100).forEach(n -> stream.voice(1, n, n * 160L, false, n * 20_000_000L));

        assertThat(stream.received()).isEqualTo(100);
        assertThat(stream.lost()).isZero();
    }
}
