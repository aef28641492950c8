package org.mcptt.protocol.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.protocol.floor.FloorField.AUDIO_SSRC;
import static org.mcptt.protocol.floor.FloorField.DURATION;
import static org.mcptt.protocol.floor.FloorField.GRANTED_PARTY;
import static org.mcptt.protocol.floor.FloorField.INDICATOR;
import static org.mcptt.protocol.floor.FloorField.LOCATION;
import static org.mcptt.protocol.floor.FloorField.MESSAGE_TYPE;
import static org.mcptt.protocol.floor.FloorField.PERMISSION;
import static org.mcptt.protocol.floor.FloorField.PRIORITY;
import static org.mcptt.protocol.floor.FloorField.REJECT_CAUSE;
import static org.mcptt.protocol.floor.FloorField.SEQUENCE_NUMBER;
import static org.mcptt.protocol.floor.FloorField.SOURCE;
import static org.mcptt.protocol.floor.FloorMessageType.ACK;
import static org.mcptt.protocol.floor.FloorMessageType.DENY;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.MalformedException;
import org.mcptt.testing.ReferenceFiles;

class FloorPacketsTest {
    private static final String RECEIVER_REPORT = "80c90001 00000001";
    private static final String REQUEST_AT_5 = "80cc0003 00000001 4d435054 00020500";

    static Stream<Arguments> captures() {
        FloorMessage ack = client(ACK).with(SOURCE, FloorSource.PARTICIPANT);
        FloorMessage request = client(REQUEST).with(INDICATOR, FloorIndicator.NORMAL);
        FloorMessage release = client(RELEASE).with(INDICATOR, FloorIndicator.NORMAL);
        return Stream.of(
                Arguments.of("client-ack-of-granted", ack.with(MESSAGE_TYPE, 1)),
                Arguments.of("client-ack-of-taken", ack.with(MESSAGE_TYPE, 2)),
                Arguments.of("client-ack-of-idle", ack.with(MESSAGE_TYPE, 5)),
                Arguments.of("client-release", release),
                Arguments.of("client-release-ack-required", release.withAckRequired(true)),
                Arguments.of("client-request-no-priority", request),
                Arguments.of("client-request-priority-0", request.with(PRIORITY, 0)),
                Arguments.of(
                        "server-ack-of-release",
                        FloorMessage.of(ACK)
                                .withSsrc(3_166_165_441L)
                                .with(SOURCE, 2)
                                .with(MESSAGE_TYPE, 4)),
                Arguments.of(
                        "server-deny-cause-1",
                        server(DENY).with(REJECT_CAUSE, RejectCause.DENY_ANOTHER_HAS_PERMISSION)),
                Arguments.of(
                        "server-revoke-cause-2", server(REVOKE).with(REJECT_CAUSE, RejectCause.REVOKE_BURST_TOO_LONG)),
                Arguments.of("server-idle-ack-required", server(IDLE).with(SEQUENCE_NUMBER, 1)),
                Arguments.of(
                        "server-granted-ack-required",
                        server(GRANTED)
                                .with(DURATION, 30)
                                .with(AUDIO_SSRC, 0x93a1937fL)
                                .with(PRIORITY, 0)),
                Arguments.of(
                        "server-taken-ack-required",
                        server(TAKEN)
                                .with(SEQUENCE_NUMBER, 2)
                                .with(GRANTED_PARTY, "sip:alice.mcptt@mcx.test")
                                .with(PERMISSION, true)
                                .with(LOCATION, new FloorLocation(0, ""))
                                .with(AUDIO_SSRC, 0x93a1937fL)));
    }

    private static FloorMessage client(FloorMessageType type) {
        return FloorMessage.of(type).withSsrc(3_611_423_858L);
    }

    private static FloorMessage server(FloorMessageType type) {
        return FloorMessage.of(type)
                .withSsrc(3_166_165_441L)
                .withAckRequired(true)
                .with(INDICATOR, FloorIndicator.NORMAL);
    }

    private static List<FloorMessage> read(String hex) {
        return FloorPackets.read(HexFormat.of().parseHex(hex.replaceAll("\\s", "")));
    }

    @ParameterizedTest
    @MethodSource("captures")
    void capturedPacketsDecodeToTheirValues(String name, FloorMessage expected) {
        assertThat(read(ReferenceFiles.sampleText("openmcx/floor/" + name + ".hex")))
                .containsExactly(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"request", "release", "granted", "taken", "idle"})
    void aPrivateFormatUnderTheSameNameDoesNotPassForAFloorRequest(String name) {
        String hex = ReferenceFiles.sampleText("cims-early-floor/" + name + ".hex");
        assertThatThrownBy(() -> read(hex)).isInstanceOf(MalformedException.class);
    }

    @Test
    void everyMessageAndFieldComesBackAsWritten() {
        assertThat(SampleMessages.ALL).extracting(FloorMessage::type).contains(FloorMessageType.values());
        assertThat(SampleMessages.ALL.stream()
                        .flatMap(message -> message.entries().stream())
                        .map(entry -> entry.field().id()))
                .containsAll(IntStream.rangeClosed(0, 25).boxed().toList());
        SampleMessages.ALL.forEach(message ->
                assertThat(FloorPackets.read(FloorPackets.write(message))).containsExactly(message));
    }

    @Test
    void takenHasPermissionBeforeAnSsrcOfSixOctets() {
        FloorMessage taken = FloorMessage.of(TAKEN)
                .withSsrc(1)
                .with(AUDIO_SSRC, 0xAABBCCDDL)
                .with(PERMISSION, true)
                .with(GRANTED_PARTY, "tel:1");
        assertThat(HexFormat.of().formatHex(FloorPackets.write(taken)))
                .isEqualTo("82cc0007 00000001 4d435054 040574656c3a3100 05020001 0e06aabbccdd0000".replace(" ", ""));
    }

    @ParameterizedTest
    @ValueSource(ints = {21, 22, 23, 24, 255})
    void paddingAfterTheLastFieldIsNotFloorPriority(int length) {
        FloorMessage taken = FloorMessage.of(TAKEN).with(GRANTED_PARTY, "sip:" + "a".repeat(length - 4));
        assertThat(FloorPackets.read(FloorPackets.write(taken))).containsExactly(taken);
    }

    @ParameterizedTest
    @CsvSource({
        "as specified, " + REQUEST_AT_5,
        "early Release 13 ID, 80cc0003 00000001 4d435054 66020500",
        "spare octet not counted, 80cc0003 00000001 4d435054 00010500",
        "a word of zeros at the end, 80cc0004 00000001 4d435054 00020500 00000000",
        "zeros after the packet, " + REQUEST_AT_5 + " 0000",
        "RTCP padding, a0cc0004 00000001 4d435054 00020500 00000004",
        "unknown field, 80cc0005 00000001 4d435054 6303010203000000 00020500",
        "unknown field with a long length, 80cc0005 00000001 4d435054 c000020102000000 00020500",
        "a Location with no type, 80cc0004 00000001 4d435054 13000000 00020500",
        "a list shorter than its count, 80cc0004 00000001 4d435054 00020500 10020900",
        "acknowledgement bit where none belongs, 90cc0003 00000001 4d435054 00020500",
        "after a receiver report, " + RECEIVER_REPORT + REQUEST_AT_5,
        "after another application's packet, 80cc0002 00000001 4d435043" + REQUEST_AT_5,
        "after an unknown subtype, 8ccc0002 00000001 4d435054" + REQUEST_AT_5
    })
    void aRequestIsReadHoweverItIsDressed(String how, String hex) {
        assertThat(read(hex))
                .as(how)
                .containsExactly(FloorMessage.of(REQUEST).withSsrc(1).with(PRIORITY, 5));
    }

    @Test
    void earlyReleaseFieldIdsAreRead() {
        assertThat(read("82cc0007 00000000 4d435054 6a0574656c3a3100 6c020001 6f020009 74028000"))
                .containsExactly(FloorMessage.of(TAKEN)
                        .with(GRANTED_PARTY, "tel:1")
                        .with(PERMISSION, true)
                        .with(SEQUENCE_NUMBER, 9)
                        .with(INDICATOR, 0x8000));
    }

    @Test
    void anAckMayEchoTheAcknowledgementBit() {
        assertThat(read("8acc0003 00000001 4d435054 0c021100").get(0).get(MESSAGE_TYPE))
                .contains(GRANTED.subtype());
    }

    @Test
    void aDatagramMayHoldSeveralMessagesOrNone() {
        assertThat(read("84cc0002 00000001 4d435054" + REQUEST_AT_5))
                .extracting(FloorMessage::type)
                .containsExactly(RELEASE, REQUEST);
        assertThat(read(RECEIVER_REPORT)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', not an RTCP packet",
        "40cc0002 00000001 4d435054, not an RTCP packet",
        "80600001 00000000 00000001, not an RTCP packet",
        "80cc0003 00000001 4d435054, needs 16 bytes and has 12",
        "80cc0001 00000001, shorter than its header",
        "a0cc0003 00000001 4d435054 000000ff, shorter than its header",
        "80cc0003 00000001 4d435054 04097465, needs 9 bytes and has 2",
        "81cc0003 00000001 4d435054 0e020001, Audio SSRC field is too short"
    })
    void aWrongLengthIsNamed(String hex, String cause) {
        assertThatThrownBy(() -> read(hex))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aValueThatDoesNotFitIsNotWritten() {
        FloorMessage message = FloorMessage.of(TAKEN);
        for (FloorMessage bad : List.of(
                message.with(PRIORITY, 256),
                message.with(DURATION, -1),
                message.with(AUDIO_SSRC, 1L << 32),
                message.with(GRANTED_PARTY, "ü".repeat(128)))) {
            assertThatThrownBy(() -> FloorPackets.write(bad)).isInstanceOf(IllegalArgumentException.class);
        }
    }
}
