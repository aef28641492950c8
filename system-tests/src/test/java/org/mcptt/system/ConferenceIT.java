package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.PAIR;
import static org.mcptt.system.Names.STATION;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/** The conference event package (TS 24.379 10.1.3). */
class ConferenceIT extends SystemTest {
    @Test
    void aParticipantSeesEachJoinAndLeaveUntilTheCallEnds() {
        Radio bob = ready(BOB, FIRE);
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), bob);
        Subscription participants = bob.watch(legs.get(1));
        ConferenceInfo first = participants.awaitParticipants(ALICE, BOB);
        assertThat(first.group()).isEqualTo(FIRE);

        Call carol = ready(CAROL, FIRE).awaitCall();
        ConferenceInfo second = participants.awaitParticipants(ALICE, BOB, CAROL);
        assertThat(second.version()).isGreaterThan(first.version());

        carol.leave();
        participants.awaitParticipants(ALICE, BOB);

        legs.get(0).leave();
        participants.awaitTermination();
    }

    @Test
    void aFetchInAChatCallNamesTheGroupAndTheSubscriber() {
        Radio alice = ready(ALICE, STATION);
        Call call = alice.join(STATION);

        Subscription fetch = alice.subscribe(alice.requests().conference(call).with("Expires", "0"))
                .requireAccepted();

        fetch.awaitParticipants(ALICE);
        McpttInfo info = McpttInfo.in(fetch.awaitTermination().bodies()).orElseThrow();
        assertThat(info.get(Parameter.CALLING_GROUP_ID)).contains(STATION);
        assertThat(info.get(Parameter.REQUEST_URI)).contains(ALICE);
    }

    @Test
    void aGroupWithoutThePermissionRefuses() {
        Radio alice = ready(ALICE, PAIR);
        Call call = groupCall(PAIR, alice, ready(BOB, PAIR)).get(0);

        assertResponse(alice.subscribe(alice.requests().conference(call)).response(), 403, 138);
    }

    @Test
    void someoneOutsideTheCallIsRefused() {
        Call call = groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE)).get(0);
        Radio carol = ready(CAROL);

        assertResponse(carol.subscribe(carol.requests().conference(call)).response(), 403);
    }

    @Test
    void aCallThatHasEndedDoesNotExist() {
        Radio alice = ready(ALICE, FIRE);
        List<Call> legs = groupCall(FIRE, alice, ready(BOB, FIRE));
        legs.get(0).leave();
        legs.get(1).awaitEnd();

        assertResponse(alice.subscribe(alice.requests().conference(legs.get(0))).response(), 404, 137);
    }
}
