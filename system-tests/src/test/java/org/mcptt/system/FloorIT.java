package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.DENY;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.protocol.info.SessionType.PREARRANGED;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CUT_IN;
import static org.mcptt.system.Names.DISPATCHER;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.OBSERVER;
import static org.mcptt.system.Names.STATION;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.media.Floor;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.SessionDescription;

/** Floor control as a group's policy and each radio's SDP shape it (TS 24.380 6.3). */
class FloorIT extends SystemTest {
    @Test
    void aDispatcherPreEmptsTheTalker() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE), ready(DISPATCHER, FIRE));
        Call alice = legs.get(0);
        Call dispatcher = legs.get(2);

        dispatcher.floor().press(255);
        assertCause(alice.floor().await(REVOKE), 4);
        alice.floor().release();

        assertThat(dispatcher.floor().await(GRANTED).get(FloorField.PRIORITY)).contains(255);
        alice.floor().awaitTakenBy(DISPATCHER);
        assertHeard(dispatcher, alice, legs.get(1));
    }

    @Test
    void aMemberCannotClaimMorePriorityThanTheGroupGivesIt() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE));
        legs.get(0).floor().release();
        legs.get(0).floor().await(IDLE);

        legs.get(1).floor().press(255);

        assertThat(legs.get(1).floor().await(GRANTED).get(FloorField.PRIORITY)).contains(5);
    }

    @Test
    void aRadioThatCannotQueueIsDenied() {
        List<Call> legs =
                groupCall(FIRE, ready(ALICE, FIRE), ready(RadioOptions.of(BOB).withoutQueueing(), FIRE));

        legs.get(1).floor().press();

        assertCause(legs.get(1).floor().await(DENY), 1);
    }

    @Test
    void aReceiveOnlyMemberListensAndIsDeniedTheFloor() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(OBSERVER, FIRE));
        Call observer = legs.get(1);
        assertHeard(legs.get(0), observer);
        legs.get(0).floor().release();
        observer.floor().await(IDLE);

        observer.floor().press();

        assertCause(observer.floor().await(DENY), 5);
    }

    @Test
    void aRadioAloneInAChatCallIsDenied() {
        Call alice = ready(ALICE, STATION).join(STATION);

        alice.floor().press();

        assertCause(alice.floor().await(DENY), 3);
    }

    @Test
    void theQueueIsServedWhenTheTalkerLeaves() {
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE), ready(CAROL, FIRE));
        legs.get(1).floor().press();
        legs.get(1).floor().await(QUEUE_POSITION_INFO);

        legs.get(0).leave();

        legs.get(1).floor().await(GRANTED);
        assertHeard(legs.get(1), legs.get(2));
    }

    @Test
    void inAnAudioCutInGroupAnyRequestTakesTheFloor() {
        List<Call> legs = groupCall(CUT_IN, ready(ALICE, CUT_IN), ready(BOB, CUT_IN));

        legs.get(1).floor().take();

        legs.get(0).floor().await(REVOKE);
        assertHeard(legs.get(1), legs.get(0));
    }

    @Test
    void aReleaseThatAsksForItIsAcknowledged() {
        Floor alice =
                groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE)).get(0).floor();

        alice.send(FloorMessage.of(FloorMessageType.RELEASE).withAckRequired(true));

        FloorMessage ack = alice.await(FloorMessageType.ACK);
        assertThat(ack.get(FloorField.MESSAGE_TYPE)).contains(4);
        assertThat(ack.get(FloorField.SOURCE)).contains(2);
        alice.await(IDLE);
    }

    @Test
    void theGrantComesInTheAnswerWhereTheOfferAllowsIt() {
        Radio alice = ready(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);

        OutgoingCall call = alice.dial(alice.requests().groupCall(PREARRANGED, FIRE), Key.PRESSED_GRANT_IN_ANSWER);

        FloorParameters answer = SessionDescription.in(call.response().bodies())
                .flatMap(SessionDescription::floorControl)
                .orElseThrow()
                .floorParameters();
        assertThat(answer.granted()).isTrue();
        assertThat(answer.priority()).hasValue(5);
        Call listener = bob.awaitCall();
        listener.floor().awaitTakenBy(ALICE);
        assertHeard(call, listener);
    }

    @Test
    void aCallMadeWithTheKeyUpStartsWithAnIdleFloor() {
        Radio alice = ready(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);

        Call call = alice.dial(alice.requests().groupCall(PREARRANGED, FIRE), Key.UP)
                .requireAnswered();

        assertThat(call.floor().messages().await("a floor message").type()).isEqualTo(IDLE);
        Call member = bob.awaitCall();
        member.floor().take();
        assertHeard(member, call);
    }
}
