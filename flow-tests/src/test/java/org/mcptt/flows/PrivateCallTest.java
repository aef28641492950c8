package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipHeaders;

class PrivateCallTest extends Colleagues {
    private static final long FOUR_HOURS = 14_400;

    @Test
    void theCallerIsAnsweredOnlyAfterTheCallee() {
        Dialog call =
                invite(alice, bob).with(Parameter.CALLING_USER_ID, carol.user).send();
        Invitation invitation = bob.invited().invitation;
        assertThat(invitation.info())
                .isEqualTo(McpttInfo.EMPTY
                        .with(Parameter.SESSION_TYPE, SessionType.PRIVATE)
                        .with(Parameter.REQUEST_URI, bob.user)
                        .with(Parameter.CALLING_USER_ID, alice.user));
        assertThat(invitation.callees()).isEmpty();
        assertThat(invitation.location())
                .as("a position goes only with an alert")
                .isNull();

        bob.invited().server.ring(Progress.RINGING);
        assertThat(call.progress).isEqualTo(Progress.RINGING);
        assertThat(call.outcome()).isEqualTo("pending");
        bob.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(network.media.only().members).containsExactly("bob INVITED", "alice INITIATING");
        bob.invited().hangUp();
        assertThat(call.released).isTrue();
        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(network.stores.lastRecord().legs())
                .extracting(CallRecord.LegRecord::client)
                .containsExactly(alice.client, bob.client);
    }

    @Test
    void aCallLabelledChatWithAResourceListIsPrivate() {
        invite(alice, SessionType.CHAT, bob.user).send();

        assertThat(bob.invited().invitation.info().get(Parameter.SESSION_TYPE)).contains(SessionType.PRIVATE);
    }

    @ParameterizedTest
    @CsvSource({
        "Subject, none, AUTOMATIC, AUTOMATIC,",
        "Subject, none, MANUAL, MANUAL,",
        "Answer-Mode, Manual, AUTOMATIC, MANUAL,",
        "Answer-Mode, Automatic, MANUAL, AUTOMATIC,",
        "Priv-Answer-Mode, Auto, MANUAL, , AUTOMATIC",
        "Priv-Answer-Mode, Manual, AUTOMATIC, MANUAL,"
    })
    void theCommencementModeIsTheCallersOrElseTheCalleesOwn(
            String header, String value, AnswerMode setting, AnswerMode asked, AnswerMode forced) {
        bob.logOn(setting);

        invite(alice, bob).with(header, value).send();

        assertThat(bob.invited().invitation.answerMode()).isEqualTo(asked);
        assertThat(bob.invited().invitation.forcedMode()).isEqualTo(Optional.ofNullable(forced));
    }

    @ParameterizedTest
    @CsvSource({
        "PRIVATE_CALL, Subject, none, 403/107",
        "AUTOMATIC_COMMENCEMENT, Answer-Mode, Auto, 403/125",
        "MANUAL_COMMENCEMENT, Answer-Mode, Manual, 403/126",
        "MANUAL_COMMENCEMENT, Priv-Answer-Mode, Manual, 403/126",
        "FORCE_AUTO_ANSWER, Priv-Answer-Mode, auto;require, 403/143",
        "PRIVATE_CALL_TO_ANY_USER, Subject, none, 403/144",
        "AUTOMATIC_COMMENCEMENT, Priv-Answer-Mode, Auto, pending",
        "FORCE_AUTO_ANSWER, Answer-Mode, Auto, pending"
    })
    void eachPermissionGuardsItsOwnRequest(UserPermission denied, String header, String value, String outcome) {
        allowAllBut(alice, denied);

        assertThat(invite(alice, bob).with(header, value).send().outcome()).isEqualTo(outcome);
        assertThat(bob.invitations()).hasSize(outcome.equals("pending") ? 1 : 0);
    }

    @Test
    void theListsOfBothProfilesCount() {
        profile(alice, listing(bob.user), UserPermission.PRIVATE_CALL_TO_ANY_USER);
        profile(
                bob,
                new PrivateCallRules(
                        Set.of(), Set.of(alice.user), OptionalInt.empty(), Optional.empty(), Set.of(), Set.of()));
        allowAllBut(dave, UserPermission.PRIVATE_CALL_PARTICIPATION);

        assertThat(invite(alice, carol).send().outcome()).isEqualTo("403/144");
        assertThat(invite(carol, bob).send().outcome()).isEqualTo("403/159");
        assertThat(invite(carol, dave).send().outcome()).isEqualTo("403/127");
        assertThat(invite(alice, bob).with("Privacy", "id").send().outcome()).isEqualTo("pending");
    }

    @Test
    void theResourceListMustHaveOneOtherUser() {
        Identity group = network.group("fire", GroupType.CHAT, alice).provision();
        Identity alias = alias("medic", 1, false, bob);

        assertThat(Stream.of(
                                List.<Identity>of(),
                                List.of(bob.user, carol.user),
                                List.of(alice.user),
                                List.of(group),
                                List.of(alias))
                        .map(callees -> new Invite(alice, SessionType.PRIVATE, callees)
                                .send()
                                .outcome()))
                .containsOnly("403/145");
        assertThat(network.invitations).isEmpty();
        assertThat(network.media.open).isEmpty();
    }

    @Test
    void aCalleeWhoCannotBeReachedIsToldApartFromOneWhoIsUnknown() {
        bob.logOff();
        carol.logOff();
        carol.register(600);

        assertThat(invite(alice, bob).send().outcome()).isEqualTo("404");
        assertThat(invite(alice, carol).send().outcome()).isEqualTo("480/146");
        assertThat(invite(alice, SessionType.PRIVATE, Network.id("nobody"))
                        .send()
                        .outcome())
                .isEqualTo("404/141");
        assertThat(network.media.open).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"486, 486", "603, 603", "488, 488", "302, 480", "401, 480", "481, 480", "503, 480"})
    void aFailureReachesTheCallerUnlessItWouldMislead(int given, String told) {
        Dialog call = invite(alice, bob).send();

        bob.invited().decline(Refusal.of(given).withHeader("Contact", "<sip:elsewhere@127.0.0.1>"));

        assertThat(call.outcome()).isEqualTo(told);
        assertThat(call.refusal.headers()).isEqualTo(SipHeaders.EMPTY);
        assertThat(network.endReason()).isEqualTo("not-answered");
        assertThat(legs()).containsExactly("alice " + told, "bob " + given);
    }

    @Test
    void anUnusableAnswerEndsBothLegs() {
        Dialog call = invite(alice, bob).send();

        bob.invited().answer("PCMU");

        assertThat(call.outcome()).isEqualTo("488");
        assertThat(network.endReason()).isEqualTo("not-answered");
    }

    @Test
    void theCallerCancels() {
        invite(alice, bob).send().hangUp();

        assertThat(bob.invited().released).isTrue();
        assertThat(network.endReason()).isEqualTo("cancelled");
        assertThat(legs()).containsExactly("alice 487", "bob 487");
    }

    @Test
    void ringingEndsAtTheTimeToAnswer() {
        Dialog call = invite(alice, bob).send();
        network.advance(Network.ANSWER_TIMEOUT.toSeconds() - 1);
        assertThat(call.outcome()).isEqualTo("pending");

        network.advance(1);

        assertThat(call.outcome()).isEqualTo("408");
        assertThat(network.endReason()).isEqualTo("not-answered");
    }

    @Test
    void thePrivateCallTimerRunsFromTheAnswer() {
        Dialog call = invite(alice, bob).send();
        network.advance(30);
        bob.invited().answer();
        network.advance(FOUR_HOURS - 1);
        assertThat(call.released).isFalse();

        network.advance(1);

        assertThat(network.endReason()).isEqualTo("maximum-duration");
        assertThat(Arrays.asList(call.reason, bob.invited().reason)).containsOnlyNulls();
    }

    @Test
    void theHangTimeEndsACallWithFloorControlUnlessSomebodyTalks() {
        Dialog call = answered(invite(alice, bob), bob);
        FakeMedia.Call media = network.media.only();
        assertThat(media.options.hangTime()).contains(Duration.ofSeconds(30));
        media.talker = bob.user;
        media.listener.inactive();
        assertThat(call.released).isFalse();

        media.talker = null;
        media.listener.inactive();

        assertThat(network.endReason()).isEqualTo("inactivity");
    }

    @Test
    void aCalleeWithNoFloorControlMakesTheCallFullDuplexWhichHasNoHangTime() {
        Dialog call = invite(alice, bob).send();
        bob.invited().answer(FakeMedia.sdp("AMR-WB").withoutFloorControl());

        network.media.only().listener.inactive();

        assertThat(call.released).isFalse();
    }

    @Test
    void aCallWithFloorControlKeepsIt() {
        Dialog call = answered(invite(alice, bob), bob);
        Update without = new Update(FakeMedia.sdp("AMR-WB").withoutFloorControl(), McpttInfo.EMPTY, SipHeaders.EMPTY);

        assertThat(Signals.of(call.reinvite(without))).isEqualTo("488");
        assertThat(Signals.of(call.reinvite("PCMU", McpttInfo.EMPTY))).isEqualTo("488");
        assertThat(Signals.of(call.reinvite("AMR-WB", McpttInfo.EMPTY))).isEqualTo("200");
        assertThat(bob.invited().changes).isEmpty();
    }

    @Test
    void theLimitCountsCallsMadeAndGotButNotClientsOrGroupCalls() {
        Radio second = loggedOn("bob");
        profile(bob, limitedTo(2));
        bob.chat(network.group("yard", GroupType.CHAT, bob).provision());
        invite(alice, bob).send();
        assertThat(second.invitations()).hasSize(1);
        Dialog made = invite(bob, carol).send();

        assertThat(invite(bob, dave).send().outcome()).isEqualTo("486/124");
        assertThat(invite(dave, bob).send().outcome()).isEqualTo("486/124");
        made.hangUp();
        assertThat(invite(dave, bob).send().outcome()).isEqualTo("pending");
    }

    @Test
    void everyClientOfTheCalleeRingsAndTheFirstToAnswerHasTheCall() {
        Radio second = loggedOn("bob");
        Radio third = loggedOn("bob");
        Dialog call = invite(alice, bob).send();
        Stream.of(bob, second).forEach(radio -> radio.invited().server.ring(Progress.RINGING));
        third.invited().decline(Refusal.of(408));

        second.invited().answer();
        bob.invited().answer();

        assertThat(call.rings).isEqualTo(1);
        assertThat(call.outcome()).isEqualTo("200");
        assertThat(bob.invited().reason).isEqualTo(ReleaseReason.NOT_SELECTED);
        assertThat(second.invited().released).isFalse();
        second.invited().hangUp();
        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(network.stores.lastRecord().legs().get(1).client()).isEqualTo(second.client);
    }

    @Test
    void decliningOnOneClientSilencesTheOthersButBeingBusyDoesNot() {
        Radio second = loggedOn("bob");
        Radio third = loggedOn("bob");
        Dialog call = invite(alice, bob).send();
        bob.invited().decline(Refusal.of(486));
        assertThat(call.outcome()).isEqualTo("pending");

        second.invited().decline(WarningCode.DECLINED.refusal());

        assertThat(call.outcome()).isEqualTo("480/110");
        assertThat(third.invited().released).isTrue();
        assertThat(network.endReason()).isEqualTo("not-answered");
    }

    @Test
    void clientsBehindOnePublicIdentityGetOneInvitationAndCanCallWithNoClientId() {
        Radio second = network.radio("bob");
        second.publicIdentity = bob.publicIdentity;
        second.logOn();

        invite(alice, bob).send();

        assertThat(bob.invitations()).hasSize(1);
        assertThat(invite(second, carol).send().outcome()).isEqualTo("pending");
    }

    @Test
    void aCallThatEitherOfTwoClientsMayHaveLastsUntilBothHaveLoggedOff() {
        Radio second = network.radio("bob");
        second.publicIdentity = bob.publicIdentity;
        second.logOn();
        Dialog made = answered(invite(bob, carol), carol);
        Dialog got = answered(invite(alice, bob), bob);
        assertThat(invite(dave, SessionType.AMBIENT_LISTENING, bob.user)
                        .with(Parameter.AMBIENT_LISTENING_TYPE, AmbientListeningType.REMOTE_INIT)
                        .send()
                        .outcome())
                .isEqualTo("480");

        second.logOff();
        assertThat(List.of(made, got)).noneMatch(call -> call.released);
        bob.logOff();

        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(network.stores.lastRecord().legs().get(1).client()).isNull();
    }

    @Test
    void loggingOffEndsTheCallAtAnyStage() {
        Dialog ringing = invite(alice, bob).send();
        bob.logOff();
        assertThat(ringing.outcome()).isEqualTo("480");

        answered(invite(alice, carol), carol);
        alice.logOff();

        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "header; ID;critical", "user,id"})
    void privacyKeepsTheCallersIdentitiesFromTheCalleeButNotFromTheRecord(String privacy) {
        Dialog call = answered(invite(alice, bob).with("Privacy", privacy), bob);

        assertThat(bob.invited().invitation.toString())
                .doesNotContain("alice", alice.publicIdentity.toString(), alice.client.value());
        assertThat(bob.invited().invitation.info().get(Parameter.CALLING_USER_ID))
                .contains(Mcptt.ANONYMOUS);
        assertThat(network.media.only().members).contains("anonymous INITIATING");
        network.media.only().talker = Mcptt.ANONYMOUS;
        assertThat(network.controlling
                        .calls()
                        .toCompletableFuture()
                        .join()
                        .get(0)
                        .talker())
                .contains(alice.user);
        call.hangUp();
        assertThat(network.stores.lastRecord().initiator()).isEqualTo(alice.user);
    }

    @Test
    void keysCrossInBothDirectionsAndANewOneFollows() {
        Dialog call = invite(alice, bob).with(withKey("AQAF+/==")).send();
        bob.invited().answer(withKey("Qg=="));
        assertThat(bob.invited().invitation.offer()).isEqualTo(withKey("AQAF+/=="));
        assertThat(call.acceptance.answer()).isEqualTo(withKey("Qg=="));

        call.reinvite(new Update(withKey("AQAF+/=="), McpttInfo.EMPTY, SipHeaders.EMPTY));
        assertThat(bob.invited().changes).isEmpty();
        call.reinvite(new Update(withKey("bmV3"), McpttInfo.EMPTY, SipHeaders.EMPTY));

        assertThat(bob.invited().replyToChange(200).offer()).isEqualTo(withKey("bmV3"));
        assertThat(bob.invited().changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"MIKEY_FAILED, MIKEY_FAILED", "ADMINISTRATOR_ACTION,", "CALL_FOR_LISTENED_TO,"})
    void aClientGivesTheOtherOnlyAReasonThatIsItsOwn(ReleaseReason given, ReleaseReason told) {
        Dialog call = answered(invite(alice, bob), bob);

        call.server.release(given);

        assertThat(bob.invited().released).isTrue();
        assertThat(bob.invited().reason).isEqualTo(told);
    }

    @Test
    void nobodyRejoinsOrWatchesAPrivateCall() {
        Identity session = answered(invite(alice, bob), bob).session();

        assertThat(carol.rejoin(session).outcome()).isEqualTo("404/137");
        assertThat(alice.subscribe(session, "conference").outcome()).isEqualTo("404/137");
    }

    @Test
    void withNoMediaPortNobodyIsInvited() {
        network.media.outOfPorts = true;

        assertThat(invite(alice, bob).send().outcome()).isEqualTo("500");
        assertThat(network.invitations).isEmpty();
    }
}
