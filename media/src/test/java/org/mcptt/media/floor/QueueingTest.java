package org.mcptt.media.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.floor.FloorFixture.CANNOT_QUEUE;
import static org.mcptt.media.floor.FloorFixture.GROUP;
import static org.mcptt.media.floor.FloorFixture.LISTENS;
import static org.mcptt.media.floor.FloorFixture.QUEUES;
import static org.mcptt.media.floor.FloorFixture.options;

import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.media.floor.FloorFixture.Radio;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.QueueInfo;

class QueueingTest {
    private final FloorFixture floor = new FloorFixture(GROUP, options(2, false));
    private final Radio alice = floor.join("alice", QUEUES);
    private final Radio bob = floor.join("bob", QUEUES);
    private final Radio carol = floor.join("carol", QUEUES);
    private final Radio dave = floor.join("dave", QUEUES);

    @BeforeEach
    void aliceTalks() {
        alice.request(1);
        floor.settle();
    }

    @Test
    void equalRequestsAreServedInOrderWithNoIdleBetween() {
        bob.request();
        carol.request();
        alice.release();
        bob.release();
        assertThat(bob.heard()).containsExactly("position 1", "granted", "taken by carol");
        assertThat(carol.heard()).containsExactly("position 2", "taken by bob", "position 1", "granted");
        assertThat(alice.heard()).containsExactly("taken by bob", "taken by carol");
    }

    @Test
    void aHigherPriorityGoesAheadAndTheOvertakenAreTold() {
        bob.request(3);
        carol.request(199);
        assertThat(carol.last().get(FloorField.QUEUE_INFO)).contains(new QueueInfo(1, 199));
        assertThat(bob.heard()).containsExactly("position 1", "position 2");
        assertThat(alice.heard()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"250, 7, 7", "3, 7, 3", "250, 0, 0", ", 7, 0"})
    void theEffectivePriorityIsTheLowerOfRequestedAndNegotiated(Integer requested, int negotiated, int effective) {
        Radio erin = floor.join("erin", new FloorTerms(true, true, negotiated));
        Optional.ofNullable(requested).ifPresentOrElse(erin::request, erin::request);
        assertThat(erin.last().get(FloorField.QUEUE_INFO)).contains(new QueueInfo(1, effective));
    }

    @Test
    void aRepeatedRequestKeepsItsPlaceAndANewPriorityMovesIt() {
        bob.request();
        carol.request();
        bob.request();
        carol.request(2);
        assertThat(bob.heard()).containsExactly("position 1", "position 1", "position 2");
        assertThat(carol.heard()).containsExactly("position 2", "position 1");
    }

    @Test
    void aFullQueueDeniesAllButAPreemptiveRequest() {
        bob.request();
        carol.request();
        dave.request(199);
        dave.request(200);
        assertThat(dave.heard()).containsExactly("deny 7", "position 1");
    }

    @Test
    void releasingOrLeavingGivesUpAPlace() {
        bob.request();
        carol.request();
        bob.release();
        bob.send(FloorMessage.of(FloorMessageType.QUEUE_POSITION_REQUEST));
        carol.send(FloorMessage.of(FloorMessageType.QUEUE_POSITION_REQUEST));
        carol.participant.leave();
        alice.release();
        assertThat(bob.heard()).containsExactly("position 1", "taken by alice", "position 254", "idle");
        assertThat(carol.heard()).containsExactly("position 2", "position 1", "position 1");
    }

    @Test
    void aQueuedRadioThatCanNoLongerSendIsDenied() {
        bob.request();
        bob.participant.renegotiate(LISTENS);
        alice.release();
        assertThat(bob.heard()).containsExactly("position 1", "deny 5", "idle");
    }

    @Test
    void aGrantFromTheQueueIsSentC20TimesAndLapsesAtT1() {
        bob.request();
        alice.participant.leave();
        floor.pass(4);
        assertThat(bob.heard()).containsExactly("position 1", "granted", "granted", "granted", "idle");
    }

    @Test
    void voiceStopsT20() {
        bob.request();
        alice.release();
        bob.talk(3);
        assertThat(bob.heard()).containsExactly("position 1", "granted");
    }

    @Test
    void aPreemptiveRequestRevokesTheTalkerAndIsServedFirst() {
        bob.request(100);
        carol.request(200);
        alice.talk(1);
        alice.release();
        assertThat(alice.heard()).containsExactly("revoke 4", "revoke 4", "taken by carol");
        assertThat(carol.heard()).containsExactly("position 1", "granted");
        assertThat(bob.heard()).containsExactly("position 1", "position 2", "taken by carol", "position 1");
    }

    @Test
    void aPreemptorThatCannotQueueWaitsInSilenceForT3() {
        Radio erin = floor.join("erin", CANNOT_QUEUE);
        erin.request(255);
        alice.talk(2);
        erin.request(255);
        assertThat(erin.heard()).isEmpty();
        alice.talk(1);
        assertThat(erin.heard()).containsExactly("granted");
        assertThat(alice.participant.media()).isFalse();
    }

    @Test
    void aPreemptorIsNotPreemptedWhileItWaitsOrTalks() {
        Radio erin = floor.join("erin", CANNOT_QUEUE);
        bob.request(200);
        erin.request(255);
        alice.release();
        carol.request(255);
        assertThat(erin.heard()).containsExactly("deny 1", "taken by bob");
        assertThat(bob.heard()).containsExactly("position 1", "granted");
        assertThat(carol.heard()).containsExactly("taken by bob", "position 1");
    }

    @Test
    void aPreemptorThatCannotQueueIsDeniedIfAHigherPriorityTakesTheTurn() {
        Radio erin = floor.join("erin", CANNOT_QUEUE);
        erin.request(200);
        bob.request(255);
        alice.release();
        bob.release();
        assertThat(erin.heard()).containsExactly("taken by bob", "deny 1", "idle");
    }

    @Test
    void aQueuedRadioThatCouldNotBeReachedIsRemindedOfItsPlace() {
        bob.request();
        floor.settle();
        bob.participant.remind();
        assertThat(bob.heard()).containsExactly("taken by alice", "position 1");
    }

    @Test
    void preemptingARevokedTalkerDoesNotLengthenItsGrace() {
        alice.talk(32);
        bob.request(200);
        floor.pass(1);
        assertThat(alice.heard()).containsExactly("revoke 2", "revoke 2", "revoke 2", "taken by bob");
    }
}
