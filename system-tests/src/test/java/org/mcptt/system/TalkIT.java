package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.STATION;

import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Frame;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.Transport;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.QueueInfo;

/** Voice reaches exactly those whom it should. */
class TalkIT extends SystemTest {
    @ParameterizedTest
    @EnumSource(Transport.class)
    void threeRadiosTakeTurnsInAPrearrangedCall(Transport transport) {
        List<Call> legs = groupCall(
                FIRE,
                ready(RadioOptions.of(ALICE).over(transport), FIRE),
                ready(RadioOptions.of(BOB).over(transport), FIRE),
                ready(RadioOptions.of(CAROL).over(transport), FIRE));

        takeTurns(legs.get(0), legs.get(1), legs.get(2));
    }

    @Test
    void threeRadiosTakeTurnsInAChatCall() {
        Call alice = ready(ALICE, STATION).join(STATION);
        Call bob = ready(BOB, STATION).join(STATION);
        Call carol = ready(CAROL, STATION).join(STATION);
        alice.floor().take();
        bob.floor().awaitTakenBy(ALICE);
        carol.floor().awaitTakenBy(ALICE);

        takeTurns(alice, bob, carol);
    }

    @ParameterizedTest
    @EnumSource(Transport.class)
    void radiosWithNoImsCoreTalkToOneBehindACore(Transport transport) {
        InetAddress untrusted = Loopback.address(2);
        List<Call> legs = groupCall(
                FIRE,
                ready(RadioOptions.of(ALICE).direct().at(untrusted).over(transport), FIRE),
                ready(RadioOptions.of(BOB).direct().at(untrusted).over(transport), FIRE),
                ready(CAROL, FIRE));

        takeTurns(legs.get(0), legs.get(1), legs.get(2));
    }

    @Test
    void membersThatDifferInPayloadTypeAndAlignmentHearEachOther() {
        List<Call> legs = groupCall(
                FIRE,
                ready(RadioOptions.of(ALICE).codec(Codec.amrWbOctetAligned(96)), FIRE),
                ready(RadioOptions.of(BOB).codec(Codec.amrWbBandwidthEfficient(105)), FIRE),
                ready(RadioOptions.of(CAROL).codec(Codec.amrWbOctetAligned(110)).keepingPayloadType(), FIRE));

        takeTurns(legs.get(0), legs.get(1), legs.get(2));
    }

    @Test
    void chatMembersEachHearInTheFormatThatTheyOffered() {
        Call alice = ready(RadioOptions.of(ALICE).codec(Codec.amrWbBandwidthEfficient(97)), STATION)
                .join(STATION);
        Call bob = ready(RadioOptions.of(BOB).codec(Codec.amrWbOctetAligned(97)), STATION)
                .join(STATION);
        Call carol = ready(RadioOptions.of(CAROL).codec(Codec.amrWbBandwidthEfficient(120)), STATION)
                .join(STATION);
        alice.floor().take();
        bob.floor().awaitTakenBy(ALICE);
        carol.floor().awaitTakenBy(ALICE);

        takeTurns(alice, bob, carol);
    }

    @Test
    void anotherConfiguredCodecIsRelayed() {
        List<Call> legs = groupCall(
                FIRE,
                ready(RadioOptions.of(ALICE).codec(Codec.PCMU), FIRE),
                ready(RadioOptions.of(BOB).codec(Codec.PCMU), FIRE));

        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void twoCallsAtOnceDoNotMix() {
        Radio alice = ready(ALICE, FIRE, STATION);
        Radio bob = ready(BOB, FIRE, STATION);
        List<Call> fire = groupCall(FIRE, alice, bob);
        Call aliceAtStation = alice.join(STATION);
        Call bobAtStation = bob.join(STATION);
        bobAtStation.floor().take();
        aliceAtStation.floor().awaitTakenBy(BOB);

        assertHeard(fire.get(0), fire.get(1));
        assertHeard(bobAtStation, aliceAtStation);

        assertThat(fire.get(0).voice().heard()).isEmpty();
        assertThat(bobAtStation.voice().heard()).isEmpty();
    }

    /** Alice has the floor. Bob queues and is served; Carol talks without the floor, before each of them. */
    private static void takeTurns(Call alice, Call bob, Call carol) {
        bob.floor().press();
        FloorMessage queued = bob.floor().await(QUEUE_POSITION_INFO);
        assertThat(queued.get(FloorField.QUEUE_INFO).map(QueueInfo::position)).contains(1);

        carol.voice().talk(5);
        assertCause(carol.floor().await(REVOKE), 3);
        carol.floor().release();
        carol.floor().awaitTakenBy(ALICE);

        List<Frame> first = alice.voice().talk(25);
        bob.voice().awaitEndOf(first);
        carol.voice().awaitEndOf(first);
        assertThat(bob.floor().messages().all()).noneMatch(message -> message.type() == GRANTED);

        alice.floor().release();
        bob.floor().await(GRANTED);
        alice.floor().awaitTakenBy(BOB);
        carol.floor().awaitTakenBy(BOB);
        carol.voice().talk(5);
        List<Frame> second = bob.voice().talk(25);

        assertThat(alice.voice().awaitEndOf(second)).isEqualTo(second);
        assertThat(carol.voice().awaitEndOf(second))
                .isEqualTo(Stream.concat(first.stream(), second.stream()).toList());
        assertThat(bob.voice().heard()).isEqualTo(first);

        bob.floor().release();
        alice.floor().await(IDLE);
        bob.floor().await(IDLE);
    }
}
