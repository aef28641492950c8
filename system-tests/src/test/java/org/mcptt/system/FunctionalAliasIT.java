package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.presence.AliasPresence.Status.ACTIVATED;
import static org.mcptt.protocol.presence.AliasPresence.Status.TAKE_OVER_POSSIBLE;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.COMMANDER;
import static org.mcptt.system.Names.MEDIC;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.SURGEON;
import static org.mcptt.system.Names.WARD;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sip.SipMessage;

/** Functional aliases (TS 24.379 9A). */
class FunctionalAliasIT extends PrivateTest {
    private Radio holding(Identity user, Identity... aliases) {
        Radio radio = ready(user, WARD);
        assertResponse(radio.send(radio.privately().activation(aliases)), 200);
        return radio;
    }

    private static Subscription status(Radio radio, Identity subject) {
        return radio.subscribe(radio.privately().aliasStatus(subject)).requireAccepted();
    }

    private static Request as(Identity alias, Request invite) {
        return invite.withInfo(info -> info.with(Parameter.FUNCTIONAL_ALIAS, alias));
    }

    @Test
    void anAliasIsActivatedTakenOverAndGivenUp() {
        Radio chief = holding(CHIEF, COMMANDER);
        Radio pilot = ready(PILOT);
        Subscription ofChief = status(chief, CHIEF);
        Subscription ofPilot = status(pilot, PILOT);
        Subscription ofAlias = status(chief, COMMANDER);
        ofChief.awaitAliases(Map.of(COMMANDER, ACTIVATED));

        pilot.send(pilot.privately().activation(COMMANDER, MEDIC));
        assertThat(ofPilot.awaitAliases(Map.of(COMMANDER, TAKE_OVER_POSSIBLE, MEDIC, ACTIVATED))
                        .publicationId())
                .isNotNull();
        pilot.send(pilot.privately().takeOver(COMMANDER, MEDIC));

        ofPilot.awaitAliases(Map.of(COMMANDER, ACTIVATED, MEDIC, ACTIVATED));
        ofChief.awaitAliases(Map.of());
        ofAlias.awaitAliases(Map.of(PILOT, ACTIVATED));
        assertThat(operator().list("functional-aliases?limit=2"))
                .extracting(item -> item.get("holders").toString())
                .containsExactly("[\"" + PILOT + "\"]", "[\"" + PILOT + "\"]", "[]");

        assertResponse(pilot.send(pilot.privately().deactivation(COMMANDER)), 200);
        ofPilot.awaitAliases(Map.of(MEDIC, ACTIVATED));
        assertResponse(chief.send(chief.privately().activation(MEDIC)), 403, 201);
        assertResponse(chief.send(chief.privately().activation(COMMANDER).with("Expires", "60")), 423);
        chief.affiliationStatus().end();
        chief.affiliationStatus().awaitAffiliations(chief.clientId(), Set.of(WARD));
    }

    @Test
    void aUserCallsAsOneAliasAndIsRedirectedToTheHolderOfAnother() {
        Radio chief = holding(CHIEF, COMMANDER);
        Radio nurse = holding(NURSE, SURGEON);

        SipMessage redirection =
                outcome(chief, as(COMMANDER, chief.privately().callAlias(SessionType.PRIVATE, SURGEON)));
        wire(redirection).status(300).uri("mcptt-request-uri", NURSE);
        Call call = chief.dial(as(COMMANDER, chief.privately().redirectedCall(redirection)), Key.UP)
                .requireAnswered();

        IncomingCall called = nurse.awaitCall();
        wire(called.invitation())
                .by(CHIEF)
                .uri("functional-alias-URI", COMMANDER)
                .uri("called-functional-alias-URI", SURGEON);
        assertTurnsAreHeard(call, called);
        chief.dial(as(COMMANDER, chief.requests().groupCall(SessionType.PREARRANGED, WARD)), Key.UP)
                .requireAnswered();
        wire(nurse.awaitCall().invitation()).to(nurse, WARD).uri("functional-alias-URI", COMMANDER);
    }

    @Test
    void anAliasOnAUsersListLetsThemCallWhoeverHoldsIt() {
        Radio trainee = ready(Names.TRAINEE);
        Radio pilot = holding(PILOT, MEDIC);
        assertResponse(outcome(trainee, trainee.privately().call(PILOT)), 403, 144);

        SipMessage redirection = outcome(trainee, trainee.privately().callAlias(SessionType.PRIVATE, MEDIC));

        assertTurnsAreHeard(
                trainee.dial(trainee.privately().redirectedCall(redirection), Key.UP)
                        .requireAnswered(),
                pilot.awaitCall());
    }

    @Test
    void aFirstToAnswerCallRingsAllWhoHoldTheAlias() {
        Radio chief = ready(CHIEF);
        Radio nurse = holding(NURSE, MEDIC);
        Radio pilot = holding(PILOT, MEDIC);

        OutgoingCall call =
                chief.dial(as(COMMANDER, chief.privately().callAlias(SessionType.FIRST_TO_ANSWER, MEDIC)), Key.UP);

        IncomingCall late = nurse.awaitCall();
        wire(late.invitation()).uri("called-functional-alias-URI", MEDIC).without("functional-alias-URI");
        Call winner = pilot.awaitCall().answer();
        assertThat(late.awaitEnd()).isEqualTo("CANCEL");
        assertTurnsAreHeard(call.requireAnswered(), winner);
    }

    @Test
    void aCallToAnAliasNeedsAHolderAndTheConsentOfBothDefinitions() {
        Radio chief = holding(CHIEF, COMMANDER);
        assertResponse(outcome(chief, chief.privately().callAlias(SessionType.PRIVATE, MEDIC)), 403, 145);
        holding(NURSE, MEDIC, SURGEON);

        assertResponse(
                outcome(chief, as(COMMANDER, chief.privately().callAlias(SessionType.PRIVATE, MEDIC))), 403, 171);
        assertResponse(outcome(chief, chief.privately().callAlias(SessionType.PRIVATE, SURGEON)), 403, 172);
    }
}
