package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.DENY;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.info.AmbientListeningType.LOCAL_INIT;
import static org.mcptt.protocol.info.AmbientListeningType.REMOTE_INIT;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.DAVE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.RUNNER;
import static org.mcptt.system.Names.TRAINEE;
import static org.mcptt.system.Names.WARD;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.sip.SipMessage;

/** Ambient listening (TS 24.379 11.1.6). The chief listens, and the nurse is listened to. */
class AmbientListeningIT extends PrivateTest {
    private static final String MAY_RELEASE = "*;+g.3gpp.mcptt.ambient-listening-call-release";
    private static final String NULL_ALERT = "<file:///dev/null>";

    private Radio chief;
    private Radio nurse;

    @BeforeEach
    void logOn() {
        chief = ready(CHIEF);
        nurse = ready(RadioOptions.of(NURSE).manualAnswer(), WARD);
    }

    private OutgoingCall listen() {
        return chief.dial(chief.privately().ambientListening(REMOTE_INIT, NURSE), Key.PRESSED, Streams.LISTENING)
                .requireAnswered();
    }

    /** The listener hears the other, cannot get the floor, and is not heard without it. */
    private void assertOneWay(Call listener, Call listenedTo) {
        listenedTo.floor().await(GRANTED);
        assertThat(listener.floor().awaitTakenBy(NURSE).get(FloorField.PERMISSION))
                .contains(false);
        listener.floor().press();
        assertCause(listener.floor().await(DENY), 5);
        listener.voice().talk(3);
        assertHeard(listenedTo, listener);
        assertThat(listenedTo.voice().heard()).isEmpty();
    }

    /** It has been sent nothing but the floor, and a BYE that says nothing. */
    private void assertNeverAlerted(Call listenedTo) {
        assertThat(listenedTo.awaitEnd()).isEqualTo("BYE");
        assertThat(listenedTo.requests().all())
                .singleElement()
                .matches(bye -> bye.bodies().isEmpty());
        assertThat(listenedTo.floor().messages().all())
                .extracting(FloorMessage::type)
                .containsOnly(GRANTED);
    }

    @Test
    void remotelyInitiated() {
        OutgoingCall listener = listen();

        IncomingCall listenedTo = nurse.awaitCall();
        wire(listenedTo.invitation())
                .header("Alert-Info", NULL_ALERT)
                .header("Priv-Answer-Mode", "Auto")
                .header("Answer-Mode")
                .header("Feature-Caps")
                .matches("<ambient-listening-type>remote-init<")
                .matches("a=recvonly");
        wire(listener.response()).header("Feature-Caps", MAY_RELEASE).matches("a=sendonly");
        assertOneWay(listener, listenedTo);
        listener.leave();
        assertNeverAlerted(listenedTo);
        assertTrailEnds(
                NURSE,
                "ambient-listening-requested invite " + CHIEF,
                "ambient-listening-started invite " + CHIEF,
                "ambient-listening-ended bye " + CHIEF);
    }

    @Test
    void locallyInitiated() {
        OutgoingCall listenedTo = nurse.dial(
                        nurse.privately().ambientListening(LOCAL_INIT, CHIEF), Key.PRESSED, Streams.LISTENED_TO)
                .requireAnswered();

        IncomingCall listener = chief.awaitCall();
        wire(listener.invitation())
                .header("Feature-Caps", MAY_RELEASE)
                .header("Alert-Info")
                .matches("<ambient-listening-type>local-init<")
                .matches("a=sendonly");
        assertThat(listenedTo.responses().all()).extracting(SipMessage::status).containsExactly(100, 183, 200);
        wire(listenedTo.responses().all().get(1)).header("Alert-Info", NULL_ALERT);
        wire(listenedTo.response()).header("Feature-Caps", MAY_RELEASE).matches("a=recvonly");
        assertOneWay(listener, listenedTo);
        listener.leave();
        assertNeverAlerted(listenedTo);
    }

    @Test
    void aListenerThatOffersToSendIsStillNotHeard() {
        OutgoingCall listener = chief.dial(
                        chief.privately().ambientListening(REMOTE_INIT, NURSE), Key.UP, Streams.FULL_DUPLEX)
                .requireAnswered();
        Call listenedTo = nurse.awaitCall();

        wire(listener.response()).matches("a=sendonly");
        listener.voice().talk(3);
        assertHeard(listenedTo, listener);
        assertThat(listenedTo.voice().heard()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "administrator-action, operator",
        "call-request-for-listened-to-client, other-call",
        "call-request-initiated-by-listened-to-client, other-call"
    })
    void theServerEndsItAndTellsTheListenerAloneWhy(String reason, String cause) {
        Radio pilot = ready(PILOT, WARD);
        Call listener = listen();
        Call listenedTo = nurse.awaitCall();

        switch (reason) {
            case "administrator-action" ->
                operator()
                        .send(
                                "DELETE",
                                "calls/"
                                        + operator()
                                                .rows("calls?state=running", "id")
                                                .get(0));
            case "call-request-for-listened-to-client" ->
                assertTurnsAreHeard(
                        pilot.dial(pilot.privately().forcedCall(NURSE), Key.UP).requireAnswered(), nurse.awaitCall());
            default -> groupCall(WARD, nurse, pilot);
        }

        bye(listener).matches("<release-reason>" + reason + "<");
        assertNeverAlerted(listenedTo);
        assertTrailEnds(NURSE, "ambient-listening-ended " + cause + " " + CHIEF);
    }

    @Test
    void eachRefusalHasItsWarningAndIsAudited() {
        Radio trainee = ready(TRAINEE);
        Radio runner = ready(RUNNER);
        ready(DAVE);

        assertResponse(outcome(trainee, trainee.privately().ambientListening(REMOTE_INIT, NURSE)), 403, 154);
        assertTrailEnds(NURSE, "ambient-listening-refused invite " + TRAINEE);
        assertResponse(outcome(runner, runner.privately().ambientListening(LOCAL_INIT, NURSE)), 403, 154);
        assertResponse(outcome(runner, runner.privately().ambientListening(REMOTE_INIT, CHIEF)), 403, 144);
        assertResponse(outcome(chief, chief.privately().ambientListening(REMOTE_INIT, DAVE)), 403, 127);
        assertTrailEnds(
                DAVE, "ambient-listening-requested invite " + CHIEF, "ambient-listening-ended not-answered " + CHIEF);
        Request listening = chief.privately().ambientListening(REMOTE_INIT, NURSE);
        assertResponse(outcome(chief, Ask.emergency().addTo(listening)), 403, 150);
        assertResponse(outcome(chief, chief.privately().ambientListening(REMOTE_INIT, Names.MEDIC)), 403, 145);
        listen();
        assertResponse(outcome(runner, runner.privately().ambientListening(REMOTE_INIT, NURSE)), 480);
        assertThat(nurse.invitations()).hasSize(1);
    }
}
