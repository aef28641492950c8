package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.PAIR;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.lab.sip.Transport;

/** Calls leave nothing behind. */
class SoakIT extends SystemTest {
    private static final int CALLS = 2000;

    /** Its own, so that nothing of another test is in the starting counts. */
    private static final TestServer SERVER = new TestServer("soak", Map.of("sip.t1", TestServer.T1.toMillis() + "ms"));

    private Radio alice;
    private Radio bob;
    private Radio carol;

    @Override
    TestServer testServer() {
        return SERVER;
    }

    @AfterAll
    static void stopServer() {
        SERVER.stop();
    }

    @Test
    void sessionsPortsAndTimersAreBackAtTheirStartingCounts() {
        alice = ready(ALICE, FIRE, STATION, PAIR);
        bob = ready(RadioOptions.of(BOB).over(Transport.TCP), FIRE, STATION);
        carol = ready(RadioOptions.of(CAROL).manualAnswer(), PAIR);
        Map<String, Double> start = awaitRest();
        gaugesRiseDuringACall(start);

        for (int i = 0; i < CALLS; i++) {
            switch (i % 10) {
                case 0 -> chatCall();
                case 1 -> watchedCall();
                default -> prearrangedCall();
            }
            if (i % 20 == 0) {
                callsThatFail();
            }
        }

        await().atMost(TestServer.SETTLING_LIMIT)
                .untilAsserted(() -> assertThat(SERVER.gauges()).isEqualTo(start));
    }

    /** The counts once the transactions of logging on are over. */
    private Map<String, Double> awaitRest() {
        eventually(() -> assertThat(SERVER.gauges()).containsEntry("mcptt_sip_transactions", 0.0));
        AtomicReference<Map<String, Double>> last = new AtomicReference<>();
        await().atMost(Inbox.PATIENCE).pollInterval(Duration.ofSeconds(1)).until(() -> {
            Map<String, Double> now = SERVER.gauges();
            return now.equals(last.getAndSet(now));
        });
        return last.get();
    }

    /** A gauge that never moves would pass for one that came back. */
    private void gaugesRiseDuringACall(Map<String, Double> start) {
        List<Call> legs = groupCall(FIRE, alice, bob);
        OutgoingCall ringing = dial(alice, PAIR);
        IncomingCall unanswered = carol.awaitCall();
        assertThat(SERVER.gauges())
                .allSatisfy((name, value) -> assertThat(value).as(name).isGreaterThan(start.get(name)));
        unanswered.decline();
        ringing.awaitEnd();
        legs.get(0).leave();
        legs.get(1).awaitEnd();
    }

    private void prearrangedCall() {
        List<Call> legs = groupCall(FIRE, alice, bob);
        legs.get(1).voice().awaitEndOf(List.of(legs.get(0).voice().say(true)));
        legs.get(0).leave();
        legs.get(1).awaitEnd();
    }

    private void watchedCall() {
        List<Call> legs = groupCall(FIRE, bob, alice);
        Subscription participants = alice.watch(legs.get(1));
        participants.awaitParticipants(ALICE, BOB);
        legs.get(1).floor().press();
        legs.get(1).floor().await(QUEUE_POSITION_INFO);
        legs.get(1).leave();
        legs.get(0).awaitEnd();
        participants.awaitTermination();
    }

    private void chatCall() {
        Call first = alice.join(STATION);
        Call second = bob.join(STATION);
        second.floor().take();
        first.voice().awaitEndOf(List.of(second.voice().say(true)));
        second.leave();
        first.leave();
    }

    private void callsThatFail() {
        assertResponse(dial(alice, UNKNOWN).response(), 404);

        OutgoingCall declined = dial(alice, PAIR);
        carol.awaitCall().decline();
        assertResponse(declined.response(), 480);

        OutgoingCall cancelled = dial(alice, PAIR);
        IncomingCall ringing = carol.awaitCall();
        cancelled.cancel();
        assertResponse(cancelled.response(), 487);
        ringing.awaitEnd();
    }
}
