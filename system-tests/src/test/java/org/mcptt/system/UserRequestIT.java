package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.DAVE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.TRAINEE;
import static org.mcptt.system.Names.WARD;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestOutcome;
import org.mcptt.protocol.info.RequestType;
import org.mcptt.protocol.info.ResponseType;
import org.mcptt.protocol.info.TimeOfRequest;
import org.mcptt.protocol.list.ResourceList;

/** The request and response pairs of TS 24.379 F.1.3. The chief asks, and the nurse responds. */
class UserRequestIT extends PrivateTest {
    private static final McpttInfo ABOUT_WARD = McpttInfo.EMPTY.with(Parameter.REQUEST_URI, WARD);
    private static final McpttInfo TO_PILOT = McpttInfo.EMPTY.with(Parameter.CALLED_PARTY_ID, PILOT);

    private Radio chief;
    private Radio nurse;

    @BeforeEach
    void logOn() {
        chief = ready(CHIEF, WARD);
        nurse = ready(NURSE);
    }

    private Wire ask(RequestType type, McpttInfo particulars) {
        return passed(chief, nurse, chief.privately().request(type, NURSE, particulars));
    }

    private Wire respond(ResponseType type, McpttInfo particulars) {
        return passed(nurse, chief, nurse.privately().response(type, CHIEF, particulars));
    }

    private Wire passed(Radio sender, Radio recipient, Request message) {
        assertResponse(sender.send(message), 200);
        return wire(recipient.messages().await("a MESSAGE"))
                .notification(lab.target())
                .by(sender.user())
                .uri("mcptt-request-uri", recipient.user())
                .without("mcptt-client-id");
    }

    @Test
    void aCallBackIsAskedForCancelledAndMade() {
        McpttInfo urgent = McpttInfo.EMPTY
                .with(Parameter.URGENCY_IND, org.mcptt.protocol.info.Urgency.HIGH)
                .with(Parameter.TIME_OF_REQUEST, new TimeOfRequest("2026-03-01T09:30:00"));

        ask(RequestType.CALL_BACK, urgent)
                .matches("<request-type>private-call-call-back-request<")
                .matches("<urgency-ind>high<")
                .matches("<time-of-request>2026-03-01T09:30:00<");
        respond(ResponseType.CALL_BACK, McpttInfo.EMPTY).matches("<response-type>private-call-call-back-response<");
        ask(RequestType.CALL_BACK_CANCEL, McpttInfo.EMPTY)
                .matches("<request-type>private-call-call-back-cancel-request<");
        respond(ResponseType.CALL_BACK_CANCEL, McpttInfo.EMPTY)
                .matches("<response-type>private-call-call-back-cancel-response<");

        assertTurnsAreHeard(nurse.dial(nurse.privately().call(CHIEF), Key.UP).requireAnswered(), chief.awaitCall());
    }

    @Test
    void theSelectedGroupIsChangedAndAGroupCallIsStartedFromAfar() {
        assertResponse(
                chief.send(chief.privately().request(RequestType.REMOTE_GROUP_CALL, NURSE, ABOUT_WARD)), 403, 120);

        ask(RequestType.GROUP_SELECTION_CHANGE, ABOUT_WARD)
                .to(nurse, WARD)
                .matches("<request-type>group-selection-change-request<")
                .matches("<affiliation-required>true<");
        nurse.affiliate(WARD);
        respond(
                        ResponseType.GROUP_SELECTION_CHANGE,
                        ABOUT_WARD.with(Parameter.SELECTED_GROUP_CHANGE_OUTCOME, RequestOutcome.SUCCESS))
                .to(chief, WARD)
                .matches("<selected-group-change-outcome>success<");

        ask(RequestType.REMOTE_GROUP_CALL, ABOUT_WARD.with(Parameter.NOTIFY_REMOTE_USER, true))
                .to(nurse, WARD)
                .matches("<request-type>remotely-initiated-group-call-request<")
                .matches("<notify-remote-user>true<");
        List<Call> legs = groupCall(WARD, nurse, chief);
        respond(
                        ResponseType.REMOTE_GROUP_CALL,
                        ABOUT_WARD.with(Parameter.REMOTELY_INITIATED_CALL_OUTCOME, RequestOutcome.SUCCESS))
                .to(chief, WARD)
                .matches("<remotely-initiated-call-outcome>success<");
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void aPrivateCallIsStartedFromAfar() {
        ask(RequestType.REMOTE_PRIVATE_CALL, McpttInfo.EMPTY.with(Parameter.NOTIFY_REMOTE_USER, false))
                .matches("<request-type>remotely-initiated-private-call-request<")
                .uri("mcptt-called-party-id", CHIEF)
                .matches("<notify-remote-user>false<");

        assertTurnsAreHeard(nurse.dial(nurse.privately().call(CHIEF), Key.UP).requireAnswered(), chief.awaitCall());

        respond(
                        ResponseType.REMOTE_PRIVATE_CALL,
                        McpttInfo.EMPTY.with(Parameter.REMOTELY_INITIATED_CALL_OUTCOME, RequestOutcome.FAIL))
                .matches("<response-type>remotely-initiated-private-call-response<")
                .matches("<remotely-initiated-call-outcome>fail<");
    }

    @Test
    void aCallIsTransferredToAUserWhomTheTransfereeCouldNotCall() {
        Radio trainee = ready(TRAINEE);
        Radio pilot = ready(PILOT);
        Call first = chief.dial(chief.privately().call(TRAINEE), Key.UP).requireAnswered();
        assertResponse(outcome(trainee, trainee.privately().transferredCall(PILOT)), 403, 170);

        passed(chief, trainee, chief.privately().request(RequestType.TRANSFER, TRAINEE, TO_PILOT))
                .matches("<request-type>transfer-private-call-request<")
                .uri("mcptt-called-party-id", PILOT);
        Call second =
                trainee.dial(trainee.privately().transferredCall(PILOT), Key.UP).requireAnswered();
        passed(
                        trainee,
                        chief,
                        trainee.privately()
                                .response(
                                        ResponseType.TRANSFER,
                                        CHIEF,
                                        TO_PILOT.with(Parameter.TRANSFER_CALL_OUTCOME, RequestOutcome.SUCCESS)))
                .matches("<transfer-call-outcome>success<");
        first.leave();

        IncomingCall called = pilot.awaitCall();
        wire(called.invitation()).by(TRAINEE).matches("<call-transfer-ind>true<");
        assertTurnsAreHeard(second, called);
    }

    @ParameterizedTest
    @CsvSource({
        "CALL_BACK, 151",
        "CALL_BACK_CANCEL, 152",
        "GROUP_SELECTION_CHANGE, 155",
        "REMOTE_GROUP_CALL, 157",
        "REMOTE_PRIVATE_CALL, 158",
        "TRANSFER, 170"
    })
    void eachRequestTakesItsPermission(RequestType type, int warning) {
        Radio dave = ready(DAVE);

        assertResponse(dave.send(dave.privately().request(type, CHIEF, ABOUT_WARD.with(TO_PILOT))), 403, warning);

        assertThat(chief.messages().all()).isEmpty();
    }

    @Test
    void aRequestThatCannotBePassedOnSaysWhy() {
        McpttInfo preconfigured = McpttInfo.EMPTY.with(Parameter.REQUEST_URI, Names.id("preconfigured-chat"));
        McpttInfo disabled = McpttInfo.EMPTY.with(Parameter.REQUEST_URI, Names.DISABLED);
        McpttInfo unknown = McpttInfo.EMPTY.with(Parameter.REQUEST_URI, Names.UNKNOWN);
        nurse.answerMessagesWith(486);

        assertResponse(chief.send(chief.privately().request(RequestType.REMOTE_GROUP_CALL, NURSE, disabled)), 403, 115);
        assertResponse(chief.send(chief.privately().request(RequestType.REMOTE_GROUP_CALL, NURSE, unknown)), 404, 113);
        assertResponse(
                chief.send(chief.privately().request(RequestType.REMOTE_GROUP_CALL, NURSE, preconfigured)), 403, 167);
        assertResponse(
                chief.send(chief.privately().request(RequestType.GROUP_SELECTION_CHANGE, DAVE, ABOUT_WARD)), 403, 120);
        assertResponse(
                chief.send(chief.privately()
                        .request(RequestType.CALL_BACK, NURSE, McpttInfo.EMPTY)
                        .with(ResourceList.of(List.of()).toPart())),
                403,
                145);
        assertResponse(chief.send(chief.privately().request(RequestType.CALL_BACK, PILOT, McpttInfo.EMPTY)), 404);
        assertResponse(chief.send(chief.privately().request(RequestType.CALL_BACK, NURSE, McpttInfo.EMPTY)), 486);
    }
}
