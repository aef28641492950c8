package org.mcptt.media.floor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.floor.FloorFixture.BROADCAST;
import static org.mcptt.media.floor.FloorFixture.CANNOT_QUEUE;
import static org.mcptt.media.floor.FloorFixture.CUT_IN;
import static org.mcptt.media.floor.FloorFixture.GROUP;
import static org.mcptt.media.floor.FloorFixture.LISTENS;
import static org.mcptt.media.floor.FloorFixture.QUEUES;
import static org.mcptt.media.floor.ImplicitRequest.ACCEPTED;
import static org.mcptt.media.floor.ImplicitRequest.GRANTED;
import static org.mcptt.media.floor.ImplicitRequest.NONE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.media.floor.FloorFixture.Radio;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.QueueInfo;

class JoiningTest {
    private final FloorFixture floor = new FloorFixture(GROUP);

    @ParameterizedTest
    @EnumSource(names = {"ACCEPTED", "GRANTED"})
    void anInitiatorIsGrantedTheFloorEvenAloneAndToldC20Times(ImplicitRequest request) {
        Radio alice = floor.arrive("alice", QUEUES, true, request);
        floor.pass(3);
        assertThat(alice.heard()).containsExactly("granted", "granted", "granted");
    }

    @Test
    void aLateJoinerIsToldWhereTheFloorStands() {
        Radio alice = floor.arrive("alice", QUEUES, true, ACCEPTED);
        assertThat(floor.arrive("bob", QUEUES, false, NONE).heard()).containsExactly("taken by alice");
        alice.release();
        assertThat(floor.arrive("carol", QUEUES, false, NONE).heard()).containsExactly("idle");
    }

    @Test
    void aJoinersImplicitRequestNeedsAListener() {
        assertThat(floor.arrive("alice", QUEUES, false, ACCEPTED).heard()).containsExactly("idle", "deny 3");
        assertThat(floor.arrive("bob", QUEUES, false, ACCEPTED).heard()).containsExactly("granted");
    }

    @Test
    void aJoinersImplicitRequestNeverPreempts() {
        Radio alice = floor.arrive("alice", new FloorTerms(true, true, 0), true, ACCEPTED);
        Radio bob = floor.arrive("bob", QUEUES, false, ACCEPTED);
        assertThat(bob.last().get(FloorField.QUEUE_INFO)).contains(new QueueInfo(1, 199));
        assertThat(bob.heard()).containsExactly("taken by alice", "position 1");
        assertThat(floor.arrive("carol", CANNOT_QUEUE, false, ACCEPTED).heard())
                .containsExactly("taken by alice", "deny 1");
        assertThat(alice.heard()).containsExactly("granted");
    }

    @Test
    void aReceiveOnlyInitiatorIsDenied() {
        floor.join("bob", QUEUES);
        assertThat(floor.arrive("alice", LISTENS, true, ACCEPTED).heard()).containsExactly("idle", "deny 5");
    }

    @Test
    void aGrantInTheAnswerHoldsAgainstARequestThatCrossedIt() {
        Radio bob = floor.join("bob", QUEUES);
        floor.join("carol", QUEUES);
        bob.request();
        assertThat(floor.arrive("alice", QUEUES, true, GRANTED).heard()).containsExactly("granted");
        assertThat(bob.heard()).containsExactly("granted", "revoke 4", "taken by alice");
    }

    @Test
    void onlyTheInitiatorOfABroadcastTalksAlsoAfterRejoining() {
        FloorFixture broadcast = new FloorFixture(BROADCAST);
        Radio bob = broadcast.join("bob", CANNOT_QUEUE);
        bob.request();
        Radio alice = broadcast.arrive("alice", QUEUES, true, ACCEPTED);
        assertThat(bob.last().get(FloorField.PERMISSION)).contains(false);
        assertThat(bob.last().get(FloorField.INDICATOR)).contains(FloorIndicator.BROADCAST);
        bob.request(255);
        alice.participant.leave();
        broadcast.join("alice", QUEUES).request();
        assertThat(bob.heard()).containsExactly("deny 5", "taken by alice", "deny 5", "idle", "taken by alice");
    }

    @Test
    void withAudioCutInARequestTakesTheFloorAtOnceButJoiningDoesNot() {
        FloorFixture cutIn = new FloorFixture(CUT_IN);
        FloorTerms terms = new FloorTerms(true, false, 0);
        Radio alice = cutIn.arrive("alice", terms, true, ACCEPTED);
        Radio bob = cutIn.arrive("bob", terms, false, ACCEPTED);
        bob.request();
        bob.talk(3);
        assertThat(alice.heard()).containsExactly("granted", "revoke 4", "taken by bob");
        assertThat(bob.heard()).containsExactly("taken by alice", "deny 1", "granted");
        assertThat(alice.participant.media()).isFalse();
    }
}
