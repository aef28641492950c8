package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.RUNNER;
import static org.mcptt.system.Names.TRAINEE;

import org.junit.jupiter.api.Test;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Floor;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.protocol.floor.FloorIndicator;

/** Emergency private calls (TS 24.379 11.1.1.4.2 to 11.1.1.4.6). */
class PrivateEmergencyIT extends PrivateTest {
    @Test
    void aCallStartsAsAnEmergencyWithAnAlertAndIsCancelled() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(NURSE);

        OutgoingCall call = chief.dial(
                chief.privately().call(NURSE, Ask.emergency().withAlert().at(Wire.POSITION)), Key.PRESSED);

        IncomingCall called = nurse.awaitCall();
        wire(called.invitation())
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=true")
                .by(CHIEF)
                .withAlertDetails();
        wire(call.response()).status(200).indicators("emergency-ind=true");
        assertThat(Floor.has(call.floor().await(GRANTED), FloorIndicator.EMERGENCY))
                .isTrue();
        assertHeard(call, called);
        assertThat(operator().rows("calls?state=running", "type", "priority")).containsExactly("private emergency");

        call.ask(Ask.cancelEmergency().andCancelAlert()).requireAccepted();

        wire(called.requests().await("the cancellation"))
                .priority("mcpttp.0")
                .indicators("emergency-ind=false alert-ind=false")
                .withOffer();
        call.floor().release();
        assertThat(Floor.has(call.floor().await(IDLE), FloorIndicator.EMERGENCY))
                .isFalse();
        assertTurnsAreHeard(called, call);
        assertTrailEnds(
                CHIEF,
                "private-emergency-started invite " + NURSE,
                "alert-raised invite " + NURSE,
                "private-emergency-ended re-invite " + NURSE,
                "alert-cancelled re-invite " + NURSE);
    }

    @Test
    void theCalleeUpgradesAndTakesTheFloorFromTheCaller() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(NURSE);
        Call call = chief.dial(chief.privately().call(NURSE), Key.PRESSED).requireAnswered();
        Call called = nurse.awaitCall();
        called.floor().awaitTakenBy(CHIEF);

        called.ask(Ask.emergency()).requireAccepted();

        assertCause(call.floor().await(REVOKE), 4);
        called.floor().await(GRANTED);
        wire(call.requests().await("the upgrade"))
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=false")
                .by(NURSE);
        assertHeard(called, call);
    }

    @Test
    void aFullDuplexCallStaysSoThroughAnEmergency() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(NURSE);
        Call call = chief.dial(chief.privately().call(NURSE), Key.UP, Streams.FULL_DUPLEX)
                .requireAnswered();
        Call called = nurse.awaitCall();

        call.ask(Ask.emergency()).requireAccepted();

        wire(called.requests().await("the upgrade")).indicators("emergency-ind=true alert-ind=false");
        assertFullDuplex(call, called);
    }

    @Test
    void anEmergencyThatIsNotAllowedIsRefusedAndTheCallGoesOn() {
        Radio trainee = ready(TRAINEE);
        Radio nurse = ready(NURSE);

        wire(outcome(trainee, trainee.privately().call(NURSE, Ask.emergency())))
                .status(403)
                .warning(100)
                .indicators("emergency-ind=false alert-ind=false");
        assertResponse(outcome(trainee, trainee.privately().call(NURSE, Ask.imminentPeril())), 403, 150);
        assertResponse(outcome(trainee, trainee.privately().call(NURSE).with("Resource-Priority", "mcpttp.15")), 403);
        Call call = trainee.dial(trainee.privately().call(NURSE), Key.UP).requireAnswered();
        wire(call.ask(Ask.emergency()).response()).status(403).indicators("emergency-ind=false alert-ind=false");

        assertTurnsAreHeard(call, nurse.awaitCall());
    }

    @Test
    void anAlertAndACancellationEachTakeAPermission() {
        Radio runner = ready(RUNNER);
        Radio nurse = ready(NURSE);

        OutgoingCall call = runner.dial(
                runner.privately().call(NURSE, Ask.emergency().withAlert().at(Wire.POSITION)), Key.UP);

        assertResponse(call.response(), 200, 149);
        wire(call.requests().await("the INFO"))
                .header("Info-Package", "g.3gpp.mcptt-info")
                .indicators("emergency-ind=true alert-ind=false");
        wire(nurse.awaitCall().invitation())
                .indicators("emergency-ind=true alert-ind=false")
                .withoutLocation();
        wire(call.ask(Ask.cancelEmergency()).response())
                .status(403)
                .warning(100)
                .indicators("emergency-ind=true");
    }
}
