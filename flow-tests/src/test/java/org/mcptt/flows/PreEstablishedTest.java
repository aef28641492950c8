package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcReason;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sdp.KeyManagement;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

/** Pre-established sessions where messages cross, and their limits. */
class PreEstablishedTest extends SessionUsers {
    private static Dialog ask(Radio radio, String token) {
        return radio.send(
                        "INVITE",
                        SessionClient.SERVICE,
                        SipHeaders.of("Feature-Caps", "*;+g.3gpp.registration-token=\"" + token + '"'),
                        SessionClient.SDP.toPart())
                .dialog;
    }

    private Dialog ring(Radio callee) {
        return invite(bob, callee).with("Answer-Mode", "Manual").send();
    }

    private Dialog ringInEmergency(Radio callee) {
        return invite(bob, callee)
                .with("Answer-Mode", "Manual")
                .with(Parameter.EMERGENCY_IND, true)
                .send();
    }

    @Test
    void sharingIsKnownFromARegisterThatAuthorisesNobodyAndOutlastsARestartButNotItsExpiry() {
        assertThat(ask(alice, "1").outcome()).isEqualTo("403/100");
        share(alice, 600, "1");
        network.restart(Duration.ofSeconds(599));

        assertThat(ask(alice, "1").acceptance.headers().first("Resource-Share")).isPresent();
        assertThat(ask(alice, "2").outcome()).isEqualTo("403/100");
        network.advance(1);
        assertThat(ask(alice, "1").outcome()).isEqualTo("403/100");
        network.participating.sharing().forgetLapsed();
        assertThat(network.sessions.load()).isEmpty();
    }

    @Test
    void eachDeviceSharesUntilItDeregistersOrRegistersWithoutIt() {
        Stream.of("1", "2", "3").forEach(token -> share(alice, 600, token));
        share(alice, 0, "1");
        alice.logOn();
        register(alice, 600, "2", SipHeaders.EMPTY);

        assertThat(Stream.of("1", "2", "3").map(token -> ask(alice, token).outcome()))
                .containsExactly("403/100", "403/100", "200");
    }

    @Test
    void theSettingAllowsASessionThatTheCoreIsToldNothingAbout() {
        network.sessionsWithoutSharing = true;
        network.restart(Duration.ZERO);

        assertThat(ask(alice, "1").acceptance.headers()).isEqualTo(SipHeaders.EMPTY);
    }

    @Test
    void pastTheLimitTheOldestIdleSessionGivesWayAndWithNoneTheNewOneIsRefused() {
        List<SessionClient> sessions = new ArrayList<>();
        IntStream.range(0, 16).forEach(i -> sessions.add(sessionOf(alice)));
        sessions.get(0).refer(bob.user, PRIVATE);

        sessions.add(sessionOf(alice));

        assertThat(sessions).filteredOn(session -> session.dialog.released).containsExactly(sessions.remove(1));
        sessions.forEach(session -> session.refer(bob.user, PRIVATE));
        assertThat(ask(alice, "1").outcome()).isEqualTo("403/100");
        assertThat(network.sessions.open).hasSize(16);
    }

    @Test
    void aCallComesToTheNewestFreeSession() {
        SessionClient older = sessionOf(alice);
        SessionClient newer = sessionOf(alice);

        invite(bob, alice).send();
        assertThat(newer.messages()).isEqualTo("CONNECT");
        assertThat(older.messages()).isEmpty();
        invite(carol, alice).send();
        assertThat(older.messages()).isEqualTo("CONNECT");
    }

    @Test
    void aSessionThatWaitsForTheAcknowledgeOfDisconnectTakesAReferButNoIncomingCall() {
        SessionClient session = sessionOf(alice);
        Dialog first = invite(bob, alice).send();
        session.acknowledge(0);
        first.hangUp();

        invite(carol, alice).send();
        assertThat(alice.invitations()).hasSize(1);
        assertThat(session.refer(dave.user, PRIVATE).outcome()).isEqualTo("200");
        network.advance(10);
        assertThat(session.messages()).isEqualTo("CONNECT DISCONNECT");
        assertThat(states()).isEqualTo("1 in_use");
    }

    @Test
    void anAnswerThatCrossesTheCancelGetsDisconnect() {
        SessionClient session = sessionOf(alice);
        ring(alice).hangUp();
        assertThat(states()).isEqualTo("1 in_use");

        session.answer(200);

        assertThat(session.messages()).isEqualTo("DISCONNECT");
        session.acknowledge(0);
        assertThat(states()).isEqualTo("1 not_in_use");
        assertThat(network.endReason()).isEqualTo("cancelled");
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 487})
    void theEndOfACancelledReinviteDoesNotDisturbTheCallAfterIt(int status) {
        SessionClient session = sessionOf(alice);
        ring(alice).hangUp();
        session.refer(carol.user, PRIVATE);
        carol.invited().answer();

        session.answer(status);

        assertThat(session.messages()).isEqualTo("CONNECT");
        assertThat(states()).isEqualTo("1 in_use");
    }

    @ParameterizedTest
    @ValueSource(ints = {408, 481, 488, 491})
    void aReinviteThatNeverRangGoesOnDemand(int status) {
        SessionClient session = sessionOf(alice);
        Dialog call = ring(alice);

        session.answer(status);
        alice.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        call.hangUp();
        assertThat(alice.invited().released).isTrue();
    }

    @Test
    void anAnswerThatCannotBeUsedEndsTheCallAndTheSession() {
        SessionClient session = sessionOf(alice);
        Dialog call = ring(alice);

        session.answer(200, FakeMedia.sdp("EVS"));

        assertThat(call.outcome()).isEqualTo("488");
        assertThat(session.dialog.released).isTrue();
        assertThat(network.sessions.open).isEmpty();
    }

    @Test
    void theByeOfAReplacedSessionMayOvertakeTheAnswer() {
        SessionClient session = sessionOf(alice);
        Dialog call = ringInEmergency(alice);

        session.dialog.hangUp();
        alice.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(network.sessions.open).hasSize(1);
        alice.invited().hangUp();
        assertThat(call.released).isTrue();
        assertThat(network.sessions.open).isEmpty();
    }

    @Test
    void aReplacedSessionThatItsClientDoesNotEndIsEndedWithTheCall() {
        SessionClient session = sessionOf(alice);
        Dialog call = ringInEmergency(alice);
        alice.invited().answer();
        assertThat(session.refer(carol.user, PRIVATE).outcome()).isEqualTo("404");

        call.hangUp();

        assertThat(session.dialog.released).isTrue();
        assertThat(network.sessions.open).isEmpty();
    }

    @Test
    void aLeaveThatNamesAnEarlierCallEndsNothing() {
        SessionClient session = sessionOf(alice);
        Dialog first = invite(bob, alice).send();
        session.acknowledge(0);
        String earlier =
                session.last().get(McpcField.SESSION_IDENTITY).orElseThrow().uri();
        first.hangUp();
        session.acknowledge(0);
        Dialog second = invite(carol, alice).send();
        session.acknowledge(0);

        assertThat(session.refer(earlier + ";method=BYE").outcome()).isEqualTo("200");

        assertThat(second.released).isFalse();
        session.leave();
        assertThat(second.released).isTrue();
    }

    @Test
    void aCalleeLeavesByNamingTheSessionOrTheCallerAndIsToldWhichCallThatWas() {
        SessionClient session = sessionOf(alice);
        for (Identity named : List.of(session.dialog.session(), bob.user)) {
            Dialog call = invite(bob, alice).send();
            session.acknowledge(0);

            assertThat(session.refer(named + ";method=BYE").outcome()).isEqualTo("200");
            session.acknowledge(0);

            assertThat(call.released).isTrue();
        }
        assertThat(session.messages()).isEqualTo("CONNECT DISCONNECT CONNECT DISCONNECT");
    }

    @Test
    void aLateLeaveThatNamesTheSessionDoesNotEndTheEmergencyAfterIt() {
        SessionClient session = sessionOf(alice);
        session.refer(bob.user, EMERGENCY);
        bob.invited().answer();
        session.acknowledge(0);

        assertThat(session.refer(session.dialog.session() + ";method=BYE").outcome())
                .isEqualTo("403");
        assertThat(bob.invited().released).isFalse();

        session.leave();
        assertThat(bob.invited().released).isTrue();
    }

    @Test
    void theBusyOfAConnectThatAnEmergencyHasCrossedDoesNotEndTheEmergency() {
        SessionClient session = sessionOf(alice);
        invite(carol, alice).send();
        session.refer(bob.user, EMERGENCY);
        bob.invited().answer();

        session.acknowledge(McpcReason.BUSY);

        assertThat(session.messages()).isEqualTo("CONNECT DISCONNECT CONNECT");
        assertThat(bob.invited().released).isFalse();
    }

    @Test
    void anImminentPerilDoesNotTakeTheSessionFromAnEmergency() {
        SessionClient session = sessionOf(alice);
        Dialog call = invite(bob, alice).with(Parameter.EMERGENCY_IND, true).send();
        session.acknowledge(0);

        Exchange refer = session.refer(Network.id("fire"), McpttInfo.EMPTY.with(Parameter.IMMINENT_PERIL_IND, true));

        assertThat(refer.outcome()).isEqualTo("486");
        assertThat(call.released).isFalse();
    }

    @Test
    void anEmergencyThatFailsAtOnceIsNotAnsweredAsIfGranted() {
        SessionClient session = sessionOf(alice);

        Exchange toNoGroup = session.refer(Network.id("none"), McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, true));
        Exchange timedOut = session.refer(bob.user, EMERGENCY);
        bob.invited().decline(Refusal.of(408));

        assertThat(toNoGroup.outcome()).isEqualTo("404/113");
        assertThat(timedOut.outcome()).isEqualTo("480");
        assertThat(session.messages()).isEmpty();
    }

    @Test
    void anUpgradeThatCrossesTheEndOfItsCallIsRefusedAndTheSessionStays() {
        SessionClient session = sessionOf(alice);
        Dialog call = invite(bob, alice).send();
        session.acknowledge(0);
        call.hangUp();

        assertThat(session.dialog.reinvite("AMR-WB", EMERGENCY))
                .isInstanceOfSatisfying(
                        Update.Rejected.class,
                        no -> assertThat(no.refusal().status()).isEqualTo(403));
        assertThat(session.dialog.reinvite("AMR-WB", McpttInfo.EMPTY)).isInstanceOf(Update.Accepted.class);
    }

    @Test
    void anEmergencyThatTheReinviteDoesNotTellIsToldByInfo() {
        SessionClient session = sessionOf(alice);
        Dialog call = invite(bob, alice).with(Parameter.EMERGENCY_IND, true).send();
        assertThat(session.dialog.changes).isEmpty();
        session.acknowledge(0);
        assertThat(call.outcome()).isEqualTo("200");

        Update reinvite = SessionClient.reply(session.dialog, 488);

        assertThat(reinvite.info().is(Parameter.EMERGENCY_IND)).isTrue();
        assertThat(session.dialog.infos).containsExactly(reinvite.info());
    }

    @Test
    void anUrgentReferIsAnsweredAfterASecondEvenIfTheCalleeIsSilent() {
        Exchange refer = sessionOf(alice).refer(bob.user, EMERGENCY);
        assertThat(refer.outcome()).isEqualTo("pending");

        network.advance(1);

        assertThat(refer.outcome()).isEqualTo("200");
    }

    @Test
    void aCallToAnAliasIsRedirectedInTheResponseToTheRefer() {
        Identity medic = alias("medic", 1, false, bob);
        activate(bob, medic);

        Exchange refer = sessionOf(alice).refer(medic, PRIVATE.with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, true));

        assertThat(refer.outcome()).isEqualTo("300");
        assertThat(refer.refusal.info().get(Parameter.REQUEST_URI)).contains(bob.user);
        assertThat(states()).isEqualTo("1 not_in_use");
    }

    @Test
    void aChatWithAUserIsAPrivateCall() {
        sessionOf(alice).refer(bob.user, McpttInfo.EMPTY.with(Parameter.SESSION_TYPE, SessionType.CHAT));

        assertThat(bob.invited().invitation.info().get(Parameter.SESSION_TYPE)).contains(SessionType.PRIVATE);
    }

    @Test
    void theOfferOfAReferMovesTheSessionOnlyIfTheCallIsAllowedAndCannotChangeItsCodec() {
        SessionClient session = sessionOf(alice);
        BodyPart moved = SessionDescription.parse(SessionClient.SDP.toString().replace("40000", "41000"))
                .toPart();

        assertThat(session.refer(bob.user, PRIVATE, FakeMedia.sdp("PCMU").toPart())
                        .outcome())
                .isEqualTo("488");
        allowAllBut(alice, UserPermission.PRIVATE_CALL);
        assertThat(session.refer(bob.user, PRIVATE, moved).outcome()).isEqualTo("403/107");
        assertThat(session.ports.client.speech().orElseThrow().getPort()).isEqualTo(40_000);
        allowAllBut(alice);
        assertThat(session.refer(bob.user, PRIVATE, moved).outcome()).isEqualTo("200");
        assertThat(session.ports.client.speech().orElseThrow().getPort()).isEqualTo(41_000);
    }

    @Test
    void aKeyThatConnectCannotHoldGoesOnDemandAndOneCallsKeyIsNotInTheNext() {
        SessionClient session = sessionOf(alice);
        invite(bob, alice).with(withKey("A".repeat(1400))).send();
        assertThat(alice.invitations()).hasSize(1);

        Dialog keyed = invite(carol, alice).with(withKey("ARoF")).send();
        assertThat(session.last().get(McpcField.PCK_I_MESSAGE)).contains("011a05");
        session.acknowledge(0);
        keyed.hangUp();
        session.acknowledge(0);
        invite(dave, alice).with(Parameter.EMERGENCY_IND, true).send();
        session.acknowledge(0);

        assertThat(session.last().get(McpcField.PCK_I_MESSAGE)).isEmpty();
        assertThat(KeyManagement.in(SessionClient.reply(session.dialog, 200).offer()))
                .isEqualTo(KeyManagement.NONE);
    }
}
