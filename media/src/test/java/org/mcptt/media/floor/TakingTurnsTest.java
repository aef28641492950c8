package org.mcptt.media.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.floor.FloorFixture.CANNOT_QUEUE;
import static org.mcptt.media.floor.FloorFixture.GROUP;
import static org.mcptt.media.floor.FloorFixture.LISTENS;
import static org.mcptt.media.floor.FloorFixture.QUEUES;
import static org.mcptt.media.floor.FloorFixture.options;
import static org.mcptt.protocol.floor.FloorField.AUDIO_SSRC;
import static org.mcptt.protocol.floor.FloorField.DURATION;
import static org.mcptt.protocol.floor.FloorField.GRANTED_PARTY;
import static org.mcptt.protocol.floor.FloorField.INDICATOR;
import static org.mcptt.protocol.floor.FloorField.MESSAGE_TYPE;
import static org.mcptt.protocol.floor.FloorField.PERMISSION;
import static org.mcptt.protocol.floor.FloorField.PRIORITY;
import static org.mcptt.protocol.floor.FloorField.SEQUENCE_NUMBER;
import static org.mcptt.protocol.floor.FloorField.SOURCE;
import static org.mcptt.protocol.floor.FloorMessageType.ACK;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;

import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.media.CallMedia;
import org.mcptt.media.floor.FloorFixture.Radio;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorMessage;

class TakingTurnsTest {
    private final FloorFixture floor = new FloorFixture(GROUP);
    private final Radio alice = floor.join("alice", QUEUES);
    private final Radio bob = floor.join("bob", CANNOT_QUEUE);

    @Test
    void aRequestIsGrantedAndTheOthersAreTold() {
        alice.request(5);
        assertThat(alice.messages)
                .containsExactly(FloorMessage.of(GRANTED)
                        .with(DURATION, 30)
                        .with(PRIORITY, 5)
                        .with(AUDIO_SSRC, 100L)
                        .with(INDICATOR, 0x8400));
        assertThat(bob.messages)
                .containsExactly(FloorMessage.of(TAKEN)
                        .with(GRANTED_PARTY, "sip:alice@example.org")
                        .with(PERMISSION, true)
                        .with(SEQUENCE_NUMBER, 3)
                        .with(AUDIO_SSRC, 100L)
                        .with(INDICATOR, 0x8000));
        assertThat(floor.talker).contains(Identity.of("sip:alice@example.org"));
        assertThat(alice.participant.state()).isEqualTo(ParticipantState.PERMITTED);
        assertThat(bob.participant.state()).isEqualTo(ParticipantState.NOT_PERMITTED_AND_FLOOR_TAKEN);
    }

    @Test
    void aReleaseIsAcknowledgedBeforeTheFloorGoesIdle() {
        alice.request();
        alice.send(FloorMessage.of(RELEASE).withAckRequired(true));
        assertThat(alice.messages.get(1))
                .isEqualTo(FloorMessage.of(ACK).with(SOURCE, 2).with(MESSAGE_TYPE, 4));
        assertThat(alice.heard()).containsExactly("granted", "ack 4", "idle");
        assertThat(bob.heard()).containsExactly("taken by alice", "idle");
        assertThat(floor.talker).isEmpty();
    }

    @Test
    void aReleaseWithoutTheFloorIsAnsweredWithItsState() {
        bob.release();
        alice.request();
        bob.release();
        assertThat(bob.heard()).containsExactly("idle", "taken by alice", "taken by alice");
        assertThat(alice.heard()).containsExactly("granted");
    }

    @Test
    void requestsThatCannotBeServedAreDeniedWithTheirCause() {
        Radio carol = floor.join("carol", LISTENS);
        carol.request();
        alice.request();
        bob.request();
        carol.request();
        assertThat(carol.heard()).containsExactly("deny 5", "taken by alice", "deny 5");
        assertThat(bob.heard()).containsExactly("taken by alice", "deny 1");
        alice.participant.leave();
        carol.participant.leave();
        bob.request();
        assertThat(bob.heard()).containsExactly("idle", "deny 3");
    }

    @Test
    void theTalkersOwnRequestIsGrantedAgainWithTheTimeLeft() {
        alice.request();
        alice.talk(12);
        alice.request();
        assertThat(alice.last().get(DURATION)).contains(18);
        assertThat(bob.heard()).containsExactly("taken by alice");
    }

    @Test
    void silenceEndsATurnAtT1() {
        alice.request();
        alice.talk(6);
        floor.pass(2.999);
        assertThat(alice.heard()).containsExactly("granted");
        floor.pass(0.001);
        assertThat(alice.heard()).containsExactly("idle");
    }

    @Test
    void aLongTurnIsRevokedAtT2AndCutOffAtT3() {
        alice.request();
        floor.pass(2);
        alice.talk(29);
        assertThat(alice.heard()).containsExactly("granted");
        alice.talk(1);
        assertThat(floor.server.state()).isEqualTo(GeneralState.PENDING_FLOOR_REVOKE);
        alice.talk(3);
        assertThat(alice.heard()).containsExactly("revoke 2", "revoke 2", "revoke 2", "idle");
        assertThat(alice.participant.media()).isFalse();
    }

    @Test
    void aRevokedTalkerCannotRenewItsTurnButCanEndIt() {
        alice.request();
        alice.talk(30);
        alice.request();
        alice.release();
        floor.pass(1.5);
        assertThat(alice.heard()).containsExactly("granted", "revoke 2", "revoke 2", "idle");
    }

    @Test
    void floorIdleIsSentC7TimesWithRisingNumbers() {
        alice.request();
        floor.settle();
        alice.release();
        floor.pass(100);
        assertThat(bob.messages)
                .extracting(message -> message.get(SEQUENCE_NUMBER).orElseThrow())
                .containsExactly(4, 5, 6, 7, 8, 9, 10, 11, 12, 13);
        assertThat(bob.heard()).containsOnly("idle");
    }

    @Test
    void theSequenceNumberWrapsRound() {
        for (int i = 0; i < 65_534; i++) {
            bob.messages.clear();
            bob.release();
        }
        assertThat(bob.last().get(SEQUENCE_NUMBER)).contains(0);
    }

    @Test
    void t4ReportsInactivityAgainAndAgainButNotWhileSomeoneTalks() {
        floor.pass(29);
        alice.request();
        alice.talk(20);
        alice.release();
        floor.pass(29.999);
        assertThat(floor.inactivityReports).isZero();
        floor.pass(30.001);
        assertThat(floor.inactivityReports).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"5, 12", "0, 0"})
    void aGroupsHangTimeReplacesT4(int seconds, int reportsInAMinute) {
        FloorFixture other = new FloorFixture(
                new CallMedia.Options("call", false, true, false, Optional.of(Duration.ofSeconds(seconds))));
        other.join("alice", QUEUES);
        other.pass(60);
        assertThat(other.inactivityReports).isEqualTo(reportsInAMinute);
    }

    @Test
    void voiceWithoutTheFloorIsRevokedEveryT8UntilARelease() {
        assertThat(bob.participant.media()).isFalse();
        alice.request();
        assertThat(bob.participant.media()).isFalse();
        floor.pass(1);
        assertThat(bob.participant.state()).isEqualTo(ParticipantState.NOT_PERMITTED_BUT_SENDS_MEDIA);
        bob.release();
        floor.pass(2);
        assertThat(bob.heard()).containsExactly("revoke 3", "taken by alice", "revoke 3", "taken by alice");
    }

    @Test
    void oneLatePacketIsNotRevokedForEver() {
        bob.participant.media();
        floor.pass(20);
        assertThat(bob.heard()).filteredOn("revoke 3"::equals).hasSize(4);
        assertThat(bob.participant.state()).isEqualTo(ParticipantState.NOT_PERMITTED_AND_FLOOR_IDLE);
    }

    @Test
    void aRadioThatSentVoiceTooEarlyCanStillAsk() {
        bob.participant.media();
        bob.request();
        bob.talk(5);
        assertThat(bob.heard()).containsExactly("revoke 3", "granted");
    }

    @Test
    void aTalkerThatCanNoLongerSendLosesTheFloor() {
        alice.request();
        alice.participant.renegotiate(LISTENS);
        assertThat(bob.heard()).containsExactly("taken by alice", "idle");
    }

    @Test
    void takenNamesTheSsrcThatTheTalkerUsesUnlessAnotherHasIt() {
        alice.participant.usesAudioSsrc(7);
        bob.participant.usesAudioSsrc(7);
        alice.request();
        assertThat(bob.last().get(AUDIO_SSRC)).contains(7L);
        alice.release();
        bob.request();
        assertThat(alice.last().get(AUDIO_SSRC)).contains(101L);
    }

    @Test
    void anUnsolicitedAckChangesNothingAndServerMessagesAreNotObeyed() {
        bob.acknowledge(IDLE);
        bob.send(FloorMessage.of(ACK));
        assertThat(bob.participant.receive(FloorMessage.of(GRANTED))).isFalse();
        assertThat(bob.heard()).isEmpty();
        assertThat(floor.server.state()).isEqualTo(GeneralState.FLOOR_IDLE);
    }

    @Test
    void withAcknowledgementsGrantedAndTakenAreRepeatedUntilAcknowledged() {
        FloorFixture acked = new FloorFixture(GROUP, options(10, true));
        Radio talker = acked.join("alice", QUEUES);
        Radio prompt = acked.join("bob", QUEUES);
        Radio deaf = acked.join("carol", QUEUES);
        talker.request();
        prompt.acknowledge(TAKEN);
        acked.pass(1);
        talker.acknowledge(GRANTED);
        acked.pass(2.5);
        assertThat(deaf.messages).allMatch(FloorMessage::ackRequired);
        assertThat(talker.heard()).containsExactly("granted", "granted");
        assertThat(prompt.heard()).containsExactly("taken by alice");
        assertThat(deaf.heard()).containsExactly("taken by alice", "taken by alice", "taken by alice");
    }
}
