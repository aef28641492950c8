package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.info.AmbientListeningType.LOCAL_INIT;
import static org.mcptt.protocol.info.AmbientListeningType.REMOTE_INIT;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipHeaders;

/** Alice listens, and Bob is listened to. */
class AmbientListeningTest extends Colleagues {
    private record Listening(Dialog listener, Dialog listenedTo) {}

    private Invite ambient(AmbientListeningType type) {
        return (type == REMOTE_INIT
                        ? invite(alice, SessionType.AMBIENT_LISTENING, bob.user)
                        : invite(bob, SessionType.AMBIENT_LISTENING, alice.user))
                .with(Parameter.AMBIENT_LISTENING_TYPE, type)
                .with("Priv-Answer-Mode", "Auto");
    }

    private Listening listening(AmbientListeningType type) {
        Dialog call = answered(ambient(type), type == REMOTE_INIT ? bob : alice);
        return type == REMOTE_INIT ? new Listening(call, bob.invited()) : new Listening(alice.invited(), call);
    }

    @Test
    void aRadioThatIsListenedToFromAfarIsAskedToShowNothing() {
        bob.logOn(AnswerMode.MANUAL);
        allowAllBut(alice, UserPermission.FORCE_AUTO_ANSWER);

        Listening call = listening(REMOTE_INIT);

        Invitation invitation = call.listenedTo.invitation;
        assertThat(invitation.headers())
                .isEqualTo(SipHeaders.of("Priv-Answer-Mode", "Auto", "Alert-Info", "<file:///dev/null>"));
        assertThat(invitation.answerMode()).isNull();
        assertThat(call.listener.acceptance.headers()).isEqualTo(Mcptt.AMBIENT_RELEASE);
        call.listener.hangUp();
        assertThat(call.listenedTo.reason).isNull();
        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(network.stores.trail())
                .containsExactly(
                        "ambient-listening-requested bob invite alice",
                        "ambient-listening-started bob invite alice",
                        "ambient-listening-ended bob bye alice");
        assertThat(network.stores.audit).extracting(AuditEntry::peer).containsOnly(alice.user);
    }

    @Test
    void aRadioThatAsksToBeListenedToHearsNoRinging() {
        Dialog call = ambient(LOCAL_INIT).send();

        alice.invited().server.ring(Progress.RINGING);

        assertThat(call.rings).isEqualTo(1);
        assertThat(call.progress).isEqualTo(new Progress(183, false, Mcptt.NULL_ALERT));
        assertThat(alice.invited().invitation.headers())
                .isEqualTo(SipHeaders.of("Priv-Answer-Mode", "Auto").with(Mcptt.AMBIENT_RELEASE));
        assertThat(network.stores.trail()).containsExactly("ambient-listening-requested bob invite bob");
    }

    @ParameterizedTest
    @EnumSource(AmbientListeningType.class)
    void theTimerEndsItAndSilenceDoesNot(AmbientListeningType type) {
        Listening call = listening(type);
        network.media.only().listener.inactive();
        assertThat(call.listener.released).isFalse();

        network.advance(14_400);

        assertEnded(call, ReleaseReason.PRIVATE_CALL_EXPIRY, "time-limit");
    }

    @ParameterizedTest
    @EnumSource(AmbientListeningType.class)
    void anOperatorEndsIt(AmbientListeningType type) {
        Listening call = listening(type);
        String id = network.controlling
                .calls()
                .toCompletableFuture()
                .join()
                .get(0)
                .call()
                .id();

        assertThat(network.controlling.endCall(id, "admin")).isCompletedWithValue(true);

        assertEnded(call, ReleaseReason.ADMINISTRATOR_ACTION, "operator admin");
        assertThat(network.controlling.endCall(id, "admin")).isCompletedWithValue(false);
    }

    @ParameterizedTest
    @CsvSource({"REMOTE_INIT, true", "REMOTE_INIT, false", "LOCAL_INIT, true", "LOCAL_INIT, false"})
    void aCallForTheRadioEndsIt(AmbientListeningType type, boolean group) {
        Identity fire = network.group("fire", GroupType.PREARRANGED, bob, carol).provision();
        Stream.of(bob, carol).forEach(radio -> radio.affiliate(fire));
        Listening call = listening(type);

        Dialog other = group ? carol.call(fire) : invite(carol, bob).send();
        bob.invited().answer();

        assertEnded(call, ReleaseReason.CALL_FOR_LISTENED_TO, "other-call");
        assertThat(other.outcome()).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({"REMOTE_INIT, true", "REMOTE_INIT, false", "LOCAL_INIT, true", "LOCAL_INIT, false"})
    void aCallByTheRadioEndsIt(AmbientListeningType type, boolean group) {
        Identity yard = network.group("yard", GroupType.CHAT, bob).provision();
        Listening call = listening(type);

        Dialog other = group ? bob.chat(yard) : answered(invite(bob, carol), carol);

        assertEnded(call, ReleaseReason.CALL_BY_LISTENED_TO, "other-call");
        assertThat(other.outcome()).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({"REMOTE_INIT, true", "REMOTE_INIT, false", "LOCAL_INIT, true", "LOCAL_INIT, false"})
    void itUsesUpNoneOfTheRadiosPrivateCalls(AmbientListeningType type, boolean outgoing) {
        profile(bob, limitedTo(1));
        Listening call = listening(type);

        Dialog other = outgoing ? answered(invite(bob, carol), carol) : answered(invite(carol, bob), bob);

        assertThat(other.outcome()).isEqualTo("200");
        assertThat(call.listener.released).isTrue();
        assertThat(invite(dave, bob).send().outcome()).isEqualTo("486/124");
    }

    @Test
    void callsOfTheListenerAndOfAnotherClientLeaveItAlone() {
        Listening call = listening(REMOTE_INIT);

        answered(invite(alice, carol), carol);
        answered(invite(loggedOn("bob"), dave), dave);

        assertThat(call.listenedTo.released).isFalse();
    }

    @Test
    void ofTwoRadiosThatAnswerOneIsListenedToAndTheOtherIsToldNothing() {
        Radio second = loggedOn("bob");
        ambient(REMOTE_INIT).send();

        Stream.of(bob, second).forEach(radio -> radio.invited().answer());

        assertThat(second.invited().released).isTrue();
        assertThat(second.invited().reason).isNull();
    }

    @Test
    void aRadioInACallIsNotListenedToAndKeepsItsCall() {
        Dialog other = answered(invite(bob, carol), carol);

        assertThat(ambient(REMOTE_INIT).send().outcome()).isEqualTo("480");

        assertThat(other.released).isFalse();
        assertThat(bob.invitations()).isEmpty();
        assertThat(network.stores.trail())
                .containsExactly(
                        "ambient-listening-requested bob invite alice", "ambient-listening-ended bob not-answered");
    }

    @ParameterizedTest
    @CsvSource({
        "REMOTE_INIT, REQUEST_REMOTE_INITIATED_AMBIENT_LISTENING, 403/154, alice",
        "LOCAL_INIT, REQUEST_LOCALLY_INITIATED_AMBIENT_LISTENING, 403/154, bob",
        "REMOTE_INIT, PRIVATE_CALL, 403/107, alice",
        "REMOTE_INIT, PRIVATE_CALL_TO_ANY_USER, 403/144, alice"
    })
    void aRefusedAttemptIsAudited(AmbientListeningType type, UserPermission denied, String outcome, String actor) {
        Stream.of(alice, bob).forEach(radio -> allowAllBut(radio, denied));

        assertThat(ambient(type).send().outcome()).isEqualTo(outcome);

        assertThat(network.stores.trail()).containsExactly("ambient-listening-refused bob invite " + actor);
        assertThat(network.invitations).isEmpty();
    }

    @Test
    void theElementsOfOtherCallsOpenNoMicrophone() {
        profile(
                alice,
                new PrivateCallRules(
                        Set.of(), Set.of(), OptionalInt.empty(), Optional.of(bob.user), Set.of(), Set.of()),
                UserPermission.PRIVATE_CALL_TO_ANY_USER);
        assertThat(ambient(REMOTE_INIT).saying("emergency").send().outcome()).isEqualTo("403/150");
        assertThat(ambient(REMOTE_INIT)
                        .with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, true)
                        .send()
                        .outcome())
                .isEqualTo("403/145");
        assertThat(network.stores.trail())
                .containsOnly("ambient-listening-refused bob invite alice")
                .hasSize(2);

        invite(carol, bob)
                .with(Parameter.AMBIENT_LISTENING_TYPE, REMOTE_INIT)
                .with("Alert-Info", "<file:///dev/null>")
                .send();

        assertThat(bob.invited().invitation.info().get(Parameter.AMBIENT_LISTENING_TYPE))
                .isEmpty();
        assertThat(bob.invited().invitation.headers()).isEqualTo(SipHeaders.EMPTY);
    }

    @Test
    void anAliasOnTheCallersListDoesNotLetThemListenToItsHolder() {
        Identity medic = alias("medic", 1, false, bob);
        activate(bob, medic);
        profile(alice, listing(medic), UserPermission.PRIVATE_CALL_TO_ANY_USER);

        assertThat(ambient(REMOTE_INIT)
                        .with(Parameter.CALLED_FUNCTIONAL_ALIAS, medic)
                        .send()
                        .outcome())
                .isEqualTo("403/145");
    }

    @Test
    void refusalsCannotFillTheAuditTrail() {
        allowAllBut(alice, UserPermission.REQUEST_REMOTE_INITIATED_AMBIENT_LISTENING);
        IntStream.range(0, 30).forEach(attempt -> ambient(REMOTE_INIT).send());
        assertThat(network.stores.audit).hasSize(20);

        network.advance(3600);
        ambient(REMOTE_INIT).send();

        assertThat(network.stores.audit).hasSize(21);
    }

    @Test
    void aNewKeyComesWithTheNullAlert() {
        Listening call = listening(REMOTE_INIT);

        call.listener.reinvite(new Update(withKey("bmV3"), McpttInfo.EMPTY, SipHeaders.EMPTY));

        assertThat(call.listenedTo.replyToChange(200).headers()).isEqualTo(Mcptt.NULL_ALERT);
    }

    @Test
    void itNeedsItsType() {
        assertThat(invite(alice, SessionType.AMBIENT_LISTENING, bob.user).send().outcome())
                .isEqualTo("400");
    }

    @Test
    void anUpgradeIsRefusedForItWouldAlertTheRadio() {
        Listening call = listening(REMOTE_INIT);

        assertThat(Signals.of(call.listener.reinvite(Crew.update("emergency 15"))))
                .isEqualTo("403/150 -emergency");

        assertThat(call.listenedTo.changes).isEmpty();
    }

    @Test
    void noMicrophoneOpensBeforeTheAuditEntryIsSafe() {
        network.stores.stall();
        ambient(REMOTE_INIT).send();
        assertThat(bob.invitations()).isEmpty();
        network.stores.resume();
        bob.invited().decline(Refusal.of(486));

        network.stores.failing = true;

        assertThat(ambient(REMOTE_INIT).send().outcome()).isEqualTo("500");
        assertThat(bob.invitations()).hasSize(1);
    }

    private void assertEnded(Listening call, ReleaseReason reason, String cause) {
        assertThat(call.listener.reason).isEqualTo(reason);
        assertThat(call.listenedTo.released).isTrue();
        assertThat(call.listenedTo.reason).isNull();
        assertThat(network.stores.trail()).last().isEqualTo("ambient-listening-ended bob " + cause);
    }
}
