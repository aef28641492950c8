package org.mcptt.media.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.floor.FloorFixture.BROADCAST;
import static org.mcptt.media.floor.FloorFixture.CANNOT_QUEUE;
import static org.mcptt.media.floor.FloorFixture.CUT_IN;
import static org.mcptt.media.floor.FloorFixture.GROUP;
import static org.mcptt.media.floor.FloorFixture.LISTENS;
import static org.mcptt.media.floor.FloorFixture.QUEUES;
import static org.mcptt.media.floor.FloorFixture.id;
import static org.mcptt.media.floor.FloorFixture.options;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.media.floor.FloorFixture.Radio;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.QueueInfo;

class EmergencyTest {
    private static final FloorTerms PLAIN = new FloorTerms(true, false, 0);

    private final FloorFixture floor = new FloorFixture(GROUP, options(2, false));
    private final Radio alice = floor.join("alice", QUEUES);
    private final Radio bob = floor.join("bob", QUEUES);
    private final Radio carol = floor.join("carol", QUEUES);
    private final Radio dave = floor.join("dave", PLAIN);

    @Test
    void aUserInEmergencyWhoNegotiatedNothingTakesTheFloorFromTheHighestPriorityAtOnce() {
        alice.request(255);
        floor.emergencyOf("dave");
        floor.settle();
        dave.request();
        assertThat(dave.last().get(FloorField.PRIORITY)).contains(255);
        assertThat(dave.heard()).containsExactly("granted");
        assertThat(alice.heard()).containsExactly("revoke 4", "taken by dave");
        assertThat(alice.participant.media()).isFalse();
        dave.talk(3);
    }

    @Test
    void nobodyElseTakesItBackUntilTheCancel() {
        floor.emergencyOf("dave");
        dave.request();
        floor.settle();
        alice.request(255);
        assertThat(alice.heard()).containsExactly("position 1");
        assertThat(dave.heard()).isEmpty();
        floor.cancel();
        assertThat(dave.heard()).containsExactly("revoke 4");
        dave.talk(3);
        assertThat(floor.talking()).containsExactly("alice");
    }

    @Test
    void usersInEmergencyDoNotPreemptEachOtherAndQueueFirstEvenIfTheQueueIsFull() {
        Radio erin = floor.join("erin", QUEUES);
        Radio frank = floor.join("frank", QUEUES);
        floor.emergencyOf("alice", "dave", "erin", "frank");
        alice.request();
        bob.request(255);
        carol.request(255);
        floor.settle();
        erin.request();
        frank.request(255);
        dave.request();
        assertThat(alice.heard()).isEmpty();
        assertThat(dave.heard()).containsExactly("deny 1");
        assertThat(erin.heard()).containsExactly("position 1");
        assertThat(frank.heard()).containsExactly("position 2");
        assertThat(bob.heard()).containsExactly("position 2", "position 3");
    }

    @Test
    void aQueuedRequestGetsTheFloorWhenItsUserEntersEmergency() {
        alice.request();
        bob.request(5);
        carol.request();
        floor.settle();
        floor.emergencyOf("carol");
        assertThat(carol.heard()).containsExactly("granted");
        assertThat(alice.heard()).containsExactly("revoke 4", "taken by carol");
    }

    @Test
    void aPromotedRequestGoesBackToItsOwnPlace() {
        floor.emergencyOf("alice");
        alice.request();
        bob.request();
        carol.request();
        floor.emergencyOf("alice", "carol");
        assertThat(carol.last().get(FloorField.QUEUE_INFO)).contains(new QueueInfo(1, 255));
        floor.cancel();
        assertThat(carol.last().get(FloorField.QUEUE_INFO)).contains(new QueueInfo(2, 0));
    }

    @Test
    void anEmergencyDoesNotWaitOutTheGraceThatAnotherPreemptorGave() {
        alice.request();
        bob.request(255);
        floor.emergencyOf("dave");
        dave.upgrade();
        assertThat(floor.talking()).containsExactly("dave");
        dave.release();
        assertThat(floor.talking()).containsExactly("bob");
    }

    @Test
    void aTalkerWhoUpgradesDuringItsGraceKeepsTheFloor() {
        Radio erin = floor.join("erin", CANNOT_QUEUE);
        alice.request();
        erin.request(255);
        floor.emergencyOf("alice");
        floor.settle();
        alice.upgrade();
        alice.talk(10);
        assertThat(alice.heard()).containsExactly("granted");
        assertThat(erin.heard()).containsExactly("deny 1");
    }

    @ParameterizedTest
    @EnumSource(names = {"ACCEPTED", "GRANTED"})
    void theImplicitRequestOfAJoinerInEmergencyPreempts(ImplicitRequest request) {
        alice.request(255);
        floor.emergencyOf("erin");
        assertThat(floor.arrive("erin", PLAIN, false, request).heard()).containsExactly("granted");
        assertThat(floor.talking()).containsExactly("erin");
    }

    @Test
    void aGrantInAnAnswerIsTakenBackIfAnEmergencyCrossedIt() {
        floor.emergencyOf("alice", "erin");
        alice.request();
        assertThat(floor.arrive("erin", QUEUES, false, ImplicitRequest.GRANTED).heard())
                .containsExactly("revoke 4", "taken by alice", "position 1");
    }

    @Test
    void anUpgraderHearsTheGrantFirstAndTheOthersHearOfItOnce() {
        alice.request();
        floor.settle();
        floor.emergencyOf("dave");
        dave.upgrade();
        floor.pass(0.5);
        assertThat(dave.heard()).containsExactly("granted");
        assertThat(bob.heard()).containsExactly("taken by dave");
    }

    @Test
    void aReceiveOnlyMemberStaysSo() {
        Radio erin = floor.join("erin", LISTENS);
        floor.emergencyOf("erin");
        erin.request();
        erin.upgrade();
        assertThat(erin.heard()).containsExactly("deny 5", "deny 5");
    }

    @Test
    void t2StillEndsTheTurnOfAUserInEmergency() {
        floor.emergencyOf("dave");
        dave.request();
        dave.talk(33);
        assertThat(dave.heard()).containsSubsequence("granted", "revoke 2", "idle");
    }

    @Test
    void imminentPerilChangesOnlyTheIndicator() {
        alice.request();
        floor.server.setPriority(CallPriority.IMMINENT_PERIL, Set.of(id("bob")));
        floor.settle();
        bob.upgrade();
        assertThat(bob.indicator()).isEqualTo(FloorIndicator.IMMINENT_PERIL | FloorIndicator.QUEUEING);
        assertThat(bob.heard()).containsExactly("position 1");
        assertThat(floor.talking()).containsExactly("alice");
    }

    @Test
    void aChangeIsMadeKnownOnceToEveryone() {
        floor.emergencyOf("bob");
        floor.pass(0.1);
        assertThat(dave.indicator()).isEqualTo(FloorIndicator.EMERGENCY);
        assertThat(dave.heard()).containsExactly("idle");

        alice.request();
        floor.settle();
        floor.emergencyOf("bob");
        floor.pass(0.1);
        assertThat(dave.heard()).isEmpty();
        floor.cancel();
        floor.pass(0.1);
        assertThat(dave.indicator()).isEqualTo(FloorIndicator.NORMAL);
        assertThat(dave.heard()).containsExactly("taken by alice");
        assertThat(alice.indicator()).isEqualTo(FloorIndicator.NORMAL | FloorIndicator.QUEUEING);
        assertThat(alice.heard()).containsExactly("granted");
    }

    @Test
    void audioCutInDoesNotInterruptAUserInEmergency() {
        FloorFixture cutIn = new FloorFixture(CUT_IN);
        cutIn.emergencyOf("bob", "carol");
        Radio first = cutIn.arrive("alice", PLAIN, true, ImplicitRequest.ACCEPTED);
        cutIn.arrive("bob", PLAIN, false, ImplicitRequest.ACCEPTED);
        Radio third = cutIn.join("carol", PLAIN);
        first.request();
        third.request();
        assertThat(first.heard()).containsExactly("granted", "revoke 4", "taken by bob", "deny 1");
        assertThat(third.heard()).containsExactly("deny 1");
    }

    @Test
    void aListenerOfABroadcastMayTalkForAsLongAsItsEmergencyLasts() {
        FloorFixture broadcast = new FloorFixture(BROADCAST);
        Radio initiator = broadcast.arrive("alice", QUEUES, true, ImplicitRequest.ACCEPTED);
        Radio listener = broadcast.join("bob", PLAIN);
        broadcast.emergencyOf("bob");
        broadcast.pass(0.1);
        assertThat(listener.last().get(FloorField.PERMISSION)).contains(true);
        listener.request();
        assertThat(listener.indicator()).isEqualTo(FloorIndicator.BROADCAST | FloorIndicator.EMERGENCY);
        assertThat(initiator.last().get(FloorField.PERMISSION)).contains(true);
        broadcast.cancel();
        listener.release();
        listener.request();
        assertThat(listener.heard()).containsExactly("taken by alice", "granted", "revoke 3", "idle", "deny 5");
    }

    @Test
    void theHangTimeStartsAfreshWhenTheEmergencyEnds() {
        floor.emergencyOf("dave");
        floor.pass(29);
        floor.cancel();
        floor.pass(29);
        floor.cancel();
        assertThat(floor.inactivityReports).isZero();

        floor.pass(1);
        assertThat(floor.inactivityReports).isOne();
    }
}
