package org.mcptt.protocol.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.mcptt.protocol.MalformedException;

class FloorPacketsPropertyTest {
    @Property(seed = "1")
    void whatIsWrittenIsRead(
            @ForAll FloorMessageType type,
            @ForAll boolean ack,
            @ForAll int ssrc,
            @ForAll @IntRange(max = 255) int priority,
            @ForAll @StringLength(max = 80) @CharRange(from = ' ', to = '\ud7ff') String text) {
        FloorMessage message = FloorMessage.of(type)
                .withAckRequired(ack)
                .withSsrc(Integer.toUnsignedLong(ssrc))
                .with(FloorField.PRIORITY, priority)
                .with(FloorField.USER_ID, text)
                .with(FloorField.REJECT_CAUSE, new RejectCause(priority, text))
                .with(FloorField.TRACK_INFO, new TrackInfo(ack, text, List.of(1L)))
                .with(FloorField.QUEUED_USERS, List.of(text, "x"));
        byte[] packet = FloorPackets.write(message);
        assertThat(packet.length % 4).isZero();
        assertThat(FloorPackets.read(packet)).containsExactly(message);
    }

    @Property(seed = "2", tries = 3000)
    void aDamagedPacketIsReadOrCalledMalformed(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] packet = FloorPackets.write(SampleMessages.ALL.get(random.nextInt(SampleMessages.ALL.size())));
        for (int i = random.nextInt(4); i >= 0; i--) {
            packet[random.nextInt(packet.length)] = (byte) random.nextInt(random.nextBoolean() ? 26 : 256);
        }
        assertReadOrMalformed(
                random.nextInt(4) == 0 ? Arrays.copyOf(packet, random.nextInt(packet.length + 8)) : packet);
    }

    @Property(seed = "3")
    void anyBytesAreReadOrCalledMalformed(@ForAll byte[] datagram) {
        assertReadOrMalformed(datagram);
    }

    private static void assertReadOrMalformed(byte[] datagram) {
        try {
            assertThat(FloorPackets.read(datagram)).hasSizeLessThanOrEqualTo(datagram.length / 12);
        } catch (MalformedException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }
}
