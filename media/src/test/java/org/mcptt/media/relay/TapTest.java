package org.mcptt.media.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.event.Capture;
import org.mcptt.protocol.Identity;

class TapTest {
    private static final byte[] FLOOR_REQUEST = HexFormat.of().parseHex("80cc0002000000014d435054");
    private static final InetSocketAddress MEMBER = at(1);

    private long nowNs;

    private static InetSocketAddress at(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    @Test
    void aFloodIsCapturedTwentyTimesASecondAndCrowdsOutNoMember() throws Exception {
        Tap tap = new Tap(at(9), null, () -> nowNs);
        tap.belongsTo(new Tap.Owner() {
            @Override
            public Identity userAt(InetSocketAddress remote) {
                return remote.equals(MEMBER) ? Identity.of("sip:alice@x") : null;
            }
        });
        List<Capture> captures = new ArrayList<>();

        try (AutoCloseable listening = Capture.listen(captures::add)) {
            IntStream.range(100, 200).forEach(port -> tap.received(ByteBuffer.wrap(FLOOR_REQUEST), at(port)));
            tap.received(ByteBuffer.wrap(FLOOR_REQUEST), MEMBER);
            assertThat(captures).hasSize(21).last().extracting(Capture::remote).isEqualTo(MEMBER);

            nowNs += 1_000_000_000;
            tap.received(ByteBuffer.wrap(FLOOR_REQUEST), at(100));
            assertThat(captures).hasSize(22);
        }
    }
}
