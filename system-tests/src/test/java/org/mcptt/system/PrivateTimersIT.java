package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.TRAINEE;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.settings.AnswerMode;

/** The time limits of private calls, on a server that has short ones. */
class PrivateTimersIT extends PrivateTest {
    private static final TestServer SERVER = new TestServer(
            "private-timers",
            Map.of(
                    "call.answer-timeout", "3s",
                    "private-call.hang-time", "1s",
                    "private-call.max-duration-with-floor-control", "4s",
                    "private-call.max-duration-without-floor-control", "3s",
                    "floor.t1", "1s",
                    "floor.t2", "1s"));

    @Override
    TestServer testServer() {
        return SERVER;
    }

    @AfterAll
    static void stopServer() {
        SERVER.stop();
    }

    /** The calls wait for their timers side by side. */
    @Test
    void eachLimitEndsItsOwnKindOfCallAndNoneEndsAnEmergency() {
        Radio chief = ready(CHIEF);
        Radio pilot = ready(PILOT);
        Radio trainee = ready(TRAINEE);
        Radio nurse = ready(NURSE);
        Call emergency = chief.dial(chief.privately().call(PILOT, Ask.emergency()), Key.UP)
                .requireAnswered();
        Call helper = pilot.awaitCall();
        Call listener = chief.dial(
                        chief.privately().ambientListening(AmbientListeningType.REMOTE_INIT, NURSE),
                        Key.UP,
                        Streams.LISTENING)
                .requireAnswered();
        Call listenedTo = nurse.awaitCall();
        listenedTo.voice().say(true);
        Call silent = chief.dial(chief.privately().call(PILOT), Key.UP).requireAnswered();
        Call duplex = pilot.dial(pilot.privately().call(CHIEF), Key.UP, Streams.FULL_DUPLEX)
                .requireAnswered();
        OutgoingCall unanswered = pilot.dial(pilot.privately().call(TRAINEE, AnswerMode.MANUAL), Key.UP);

        assertResponse(unanswered.response(), 408);
        assertThat(trainee.awaitCall().awaitEnd()).isEqualTo("CANCEL");
        Stream.of(silent, duplex, listenedTo).forEach(call -> bye(call).without("release-reason"));
        bye(listener).matches("<release-reason>private-call-expiry<");
        assertThat(listenedTo.floor().messages().all())
                .as("past T1 and T2")
                .extracting(FloorMessage::type)
                .containsOnly(GRANTED);
        eventually(() -> assertThat(operator().rows("calls?state=ended", "type", "initiator", "end-reason"))
                .containsExactlyInAnyOrder(
                        "ambient-listening " + CHIEF + " maximum-duration",
                        "private " + CHIEF + " inactivity",
                        "private " + PILOT + " maximum-duration",
                        "private " + PILOT + " not-answered"));
        assertThat(List.of(emergency, helper)).allMatch(Call::isUp);
    }
}
