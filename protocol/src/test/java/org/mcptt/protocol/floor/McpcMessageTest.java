package org.mcptt.protocol.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.Warning;

class McpcMessageTest {
    private static final McpcField.SessionIdentity CALL = new McpcField.SessionIdentity(3, "sip:s@h");

    private static final McpcMessage FULL = McpcMessage.connect(CALL)
            .with(McpcField.MEDIA_STREAMS, new McpcField.MediaStreams(1, 0))
            .with(McpcField.WARNING_TEXT, "123")
            .with(McpcField.GROUP_IDENTITY, "sip:g@h")
            .with(McpcField.ANSWER_STATE, true)
            .with(McpcField.INVITING_USER, "tel:1")
            .with(McpcField.INVITED_USER, "tel:22")
            .with(McpcField.PCK_I_MESSAGE, "011a05");

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    private static List<McpcMessage> read(byte[] datagram) {
        return McpcMessage.read(ByteBuffer.wrap(datagram));
    }

    /** Laid out from the tables of TS 24.380 8.3. */
    @Test
    void eachMessageHasTheOctetsOfItsTable() {
        Map.of(
                        FULL,
                        "90cc0012 00000007 4d435043 010803 7369703a734068 0000 00020100 0203313233000000 03077369703a674068000000"
                                + " 04020001 050574656c3a3100 080674656c3a3232 c00003011a050000",
                        McpcMessage.disconnect(CALL).with(McpcField.REASON_CAUSE, 8),
                        "91cc0006 00000007 4d435043 010803 7369703a734068 0000 07020008",
                        McpcMessage.acknowledge(McpcReason.BUSY),
                        "82cc0003 00000007 4d435043 06020001")
                .forEach((message, hex) -> {
                    assertThat(message.toBytes(7)).asHexString().isEqualToIgnoringCase(hex.replace(" ", ""));
                    assertThat(read(bytes(hex))).containsExactly(message);
                });
    }

    @Test
    void aDatagramMayHoldAReportCallControlAndFloorControl() {
        byte[] datagram = bytes(
                "80c90001 00000007 82cc0004 00000007 4d435043 63020000 06020000 80cc0002 00000007 4d435054 8fcc0002 00000007 4d435043");

        assertThat(read(datagram)).containsExactly(McpcMessage.acknowledge(McpcReason.ACCEPTED));
        assertThat(FloorPackets.read(datagram))
                .extracting(FloorMessage::type)
                .containsExactly(FloorMessageType.REQUEST);
    }

    @Test
    void aLongWarningIsCutBetweenCharacters() {
        McpcMessage message = McpcMessage.disconnect(CALL).withWarning(List.of(new Warning("é".repeat(200))));

        assertThat(read(message.toBytes(1)).get(0).get(McpcField.WARNING_TEXT)).contains("é".repeat(127));
    }

    @Test
    void theKeyStaysOutOfLogs() {
        assertThat(FULL.toString()).contains("PCK I_MESSAGE").doesNotContain("011a05");
    }

    @Property(seed = "1", tries = 3000)
    void aDamagedPacketIsReadOrCalledMalformed(@ForAll long seed) {
        Mutations.readsOrRefuses(FULL.toBytes(1), seed, McpcMessageTest::read);
    }
}
