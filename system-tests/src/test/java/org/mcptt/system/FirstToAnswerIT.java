package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.RUNNER;
import static org.mcptt.system.Names.TRAINEE;

import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.sip.Transport;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;

/** First-to-answer calls (TS 24.379 11.1.1). */
class FirstToAnswerIT extends PrivateTest {
    @Test
    void allRingAndThoseWhoAreTooLateAreCancelled() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(NURSE);
        Radio pilot = ready(PILOT);
        Radio trainee = ready(TRAINEE);

        OutgoingCall call = chief.dial(chief.privately().firstToAnswer(NURSE, PILOT, TRAINEE, RUNNER), Key.UP);

        call.responses().await("progress", response -> response.status() == 183);
        trainee.awaitCall().decline();
        IncomingCall late = nurse.awaitCall();
        wire(late.invitation())
                .header("Priv-Answer-Mode", "Manual")
                .matches("<session-type>first-to-answer<")
                .without("resource-lists");
        Call winner = pilot.awaitCall().answer();
        wire(call.response()).status(200).uri("mcptt-called-party-id", PILOT);
        assertThat(late.awaitEnd()).isEqualTo("CANCEL");
        assertTurnsAreHeard(call, winner);
    }

    @RepeatedTest(5)
    void ofTwoWhoAnswerAtOnceOneHasTheCallAndTheOtherIsToldWhyNot() {
        Radio chief = ready(CHIEF);
        List<Radio> callees = List.of(ready(NURSE), ready(RadioOptions.of(PILOT).over(Transport.TCP)));
        OutgoingCall call = chief.dial(chief.privately().firstToAnswer(NURSE, PILOT), Key.UP, Streams.FULL_DUPLEX);
        List<IncomingCall> ringing = callees.stream().map(Radio::awaitCall).toList();

        lab.inOneGo(() -> ringing.stream().map(IncomingCall::answer).toList());

        Identity named = McpttInfo.in(call.requireAnswered().response().bodies())
                .orElseThrow()
                .require(Parameter.CALLED_PARTY_ID);
        int winner = List.of(NURSE, PILOT).indexOf(named);
        bye(ringing.get(1 - winner)).matches("<release-reason>not selected for call<");
        assertFullDuplex(call, ringing.get(winner));
        assertThat(ringing.get(1 - winner).voice().heard()).isEmpty();
    }

    @Test
    void itIsRefusedWithoutThePermissionOrAnybodyToCall() {
        Radio trainee = ready(TRAINEE);
        Radio runner = ready(RUNNER);
        Radio chief = ready(CHIEF);

        assertResponse(outcome(trainee, trainee.privately().firstToAnswer(NURSE, PILOT)), 403, 156);
        assertResponse(outcome(runner, runner.privately().firstToAnswer(CHIEF, PILOT)), 403, 153);
        assertResponse(outcome(chief, chief.privately().firstToAnswer(NURSE, PILOT)), 480);
    }
}
