package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sip.SipHeaders;

class PrivateEmergencyTest extends Colleagues {
    private static String ask(Dialog dialog, String signals) {
        return Signals.of(dialog.reinvite(Crew.update(signals)));
    }

    /** Accepts each change that a dialog is sent, and says what was in it. */
    private static List<String> told(Dialog dialog) {
        List<String> told = new ArrayList<>();
        while (!dialog.changes.isEmpty()) {
            told.add(Signals.of(dialog.replyToChange(200)));
        }
        return told;
    }

    @Test
    void aCallStartsAsAnEmergencyWithAnAlert() {
        Dialog call = answered(invite(alice, bob).saying("emergency alert 15").with("Privacy", "id"), bob);

        Invitation invitation = bob.invited().invitation;
        assertThat(Signals.of(invitation)).isEqualTo("emergency alert by:alice 15");
        assertThat(invitation.location()).isEqualTo(Crew.HERE);
        assertThat(invitation.info().get(Parameter.MC_ORG)).contains("Fire & Rescue");
        assertThat(Signals.of(call.acceptance.info())).isEqualTo("emergency");
        assertThat(network.media.only().inEmergency).containsExactly(alice.user);
        assertThat(told(call)).isEmpty();
        bob.invited().hangUp();
        assertThat(network.stores.trail())
                .containsExactly(
                        "private-emergency-started alice invite alice",
                        "alert-raised alice invite alice",
                        "private-emergency-ended alice bye bob",
                        "alert-cancelled alice bye bob");
        assertThat(network.stores.audit).extracting(AuditEntry::peer).containsOnly(bob.user);
    }

    @Test
    void theCalleeUpgradesAndTheCallerCancels() {
        Dialog call = answered(invite(alice, bob).saying("-alert -emergency"), bob);

        assertThat(ask(bob.invited(), "emergency alert 15")).isEqualTo("200");
        assertThat(told(call)).containsExactly("emergency alert by:bob 15");
        assertThat(network.media.only().upgrades).containsExactly("bob INVITED EMERGENCY");

        assertThat(ask(call, "-emergency -alert of:bob 0")).isEqualTo("200");
        assertThat(told(bob.invited())).containsExactly("-emergency -alert by:alice of:bob 0");
        assertThat(told(call)).isEmpty();
        assertThat(network.media.only().priority).isEqualTo(CallPriority.NORMAL);
        assertThat(network.stores.trail())
                .endsWith("private-emergency-ended bob re-invite alice", "alert-cancelled bob re-invite alice");
    }

    @Test
    void anAnonymousCallerIsNamedOnceInEmergencyAndNotBefore() {
        Dialog call = answered(invite(alice, bob).with("Privacy", "id"), bob);
        ask(bob.invited(), "emergency 15");
        told(call);
        ask(call, "-emergency 0");
        assertThat(told(bob.invited())).containsExactly("-emergency by:anonymous 0");

        ask(call, "emergency 15");

        assertThat(told(bob.invited())).containsExactly("emergency -alert by:alice 15");
        assertThat(network.media.only().inEmergency).containsExactly(Mcptt.ANONYMOUS);
    }

    @ParameterizedTest
    @CsvSource({
        "EMERGENCY_PRIVATE_CALL, emergency 15, 403/100 -emergency -alert",
        "REGROUP, 15, 403 -emergency",
        "REGROUP, peril 8, 403/150",
        "REGROUP, alert, 403/150"
    })
    void whatIsRefusedAtTheStartIsRefusedLaterToo(UserPermission denied, String signals, String outcome) {
        allowAllBut(alice, denied);

        assertThat(Signals.of(invite(alice, bob).saying(signals).send().refusal))
                .isEqualTo(outcome);
        Dialog call = answered(invite(alice, bob), bob);
        assertThat(ask(call, signals)).isEqualTo(outcome);
        assertThat(told(bob.invited())).isEmpty();
        assertThat(network.stores.audit).isEmpty();
    }

    @Test
    void aProfileWithARecipientCallsThatUserAloneAndNeedsNoList() {
        profile(
                alice,
                new PrivateCallRules(
                        Set.of(carol.user), Set.of(), OptionalInt.empty(), Optional.of(bob.user), Set.of(), Set.of()),
                UserPermission.PRIVATE_CALL_TO_ANY_USER);

        assertThat(invite(alice, carol).saying("emergency 15").send().outcome()).isEqualTo("403/100");
        assertThat(invite(alice, bob).send().outcome()).isEqualTo("403/144");
        assertThat(invite(alice, bob).saying("emergency 15").send().outcome()).isEqualTo("pending");
    }

    @Test
    void anAlertThatIsNotAllowedLeavesTheEmergencyAndIsOwnedUpToByInfo() {
        allowAllBut(alice, UserPermission.ACTIVATE_EMERGENCY_ALERT);

        Dialog call = answered(invite(alice, bob).saying("emergency alert 15"), bob);

        assertThat(call.outcome()).isEqualTo("200/149");
        assertThat(call.infos).extracting(Signals::of).containsExactly("emergency -alert");
        assertThat(Signals.of(bob.invited().invitation)).isEqualTo("emergency -alert by:alice 15");
        assertThat(bob.invited().invitation.location()).isNull();
    }

    @Test
    void cancellingTakesAPermissionForTheEmergencyAndOneForTheAlert() {
        Dialog call = answered(invite(alice, bob).saying("emergency alert 15"), bob);
        allowAllBut(alice, UserPermission.CANCEL_PRIVATE_EMERGENCY_CALL);
        assertThat(ask(call, "-emergency -alert 0")).isEqualTo("403/100 emergency alert");
        allowAllBut(alice, UserPermission.CANCEL_EMERGENCY_ALERT);
        assertThat(ask(call, "-emergency 15")).isEqualTo("403 emergency");

        assertThat(ask(call, "-emergency -alert 0")).isEqualTo("200/149");

        assertThat(call.infos).extracting(Signals::of).containsExactly("alert");
        assertThat(told(bob.invited())).containsExactly("-emergency by:alice 0");
        assertThat(ask(bob.invited(), "-emergency -alert of:alice 0")).isEqualTo("200");
        assertThat(told(call)).containsExactly("-emergency -alert by:bob of:alice 0");
    }

    @Test
    void noLimitStopsOrEndsAnEmergencyAndTheTimerThenStartsAfresh() {
        profile(alice, limitedTo(1));
        profile(bob, limitedTo(1));
        Dialog routine = answered(invite(alice, bob), bob);
        Dialog call = answered(invite(alice, bob).saying("emergency 15"), bob);
        routine.hangUp();

        network.media.only().listener.inactive();
        network.advance(86_400);
        ask(call, "-emergency 0");
        told(bob.invited());
        network.advance(14_399);
        assertThat(call.released).isFalse();

        network.advance(1);
        assertThat(network.endReason()).isEqualTo("maximum-duration");
    }

    @Test
    void aMissingResourcePriorityIsPutRight() {
        Dialog call = answered(invite(alice, bob).saying("emergency"), bob);

        assertThat(told(call)).containsExactly("UPDATE emergency 15");
    }

    @Test
    void aDeadStoreDoesNotHoldUpTheCall() {
        network.stores.stall();

        answered(invite(alice, bob).saying("emergency 15"), bob);

        network.stores.resume();
        assertThat(network.stores.trail()).containsExactly("private-emergency-started alice invite alice");
    }

    @Test
    void anEmergencyThatReachesNobodyIsInTheTrail() {
        bob.logOff();

        assertThat(invite(alice, bob).saying("emergency 15").send().outcome()).isEqualTo("404");

        assertThat(network.stores.trail()).endsWith("private-emergency-ended alice not-answered");
    }

    @Test
    void anUpgradeIsSentAgainUntilTheOtherPartyTakesIt() {
        Dialog call = answered(invite(alice, bob), bob);
        ask(call, "emergency 15");

        bob.invited().replyToChange(500);
        assertThat(bob.invited().changes).isEmpty();
        network.advance(2);

        assertThat(told(bob.invited())).containsExactly("emergency -alert by:alice 15");
    }

    @Test
    void anUpgradeThatTheOtherPartyRefusesReachesItByInfo() {
        ask(answered(invite(alice, bob), bob), "emergency alert 15");

        bob.invited().replyToChange(486);

        assertThat(bob.invited().infos).extracting(Signals::of).containsExactly("emergency alert by:alice");
    }

    @Test
    void anAlertIsNotCancelledAloneAndItsUserIsToldSo() {
        Dialog call = answered(invite(alice, bob).saying("emergency alert 15"), bob);

        assertThat(ask(call, "-alert 15")).isEqualTo("200/149");
        assertThat(ask(bob.invited(), "-alert 15")).isEqualTo("200");

        assertThat(call.infos).extracting(Signals::of).containsExactly("alert");
    }

    @Test
    void aUserCanMakeOnlySoManyEmergencyCallsButGetAnyNumber() {
        Stream.of(alice, bob, carol).forEach(radio -> profile(radio, limitedTo(1)));
        for (int call = 0; call < 17; call++) {
            answered(invite(alice, bob).saying("emergency 15"), bob);
        }

        assertThat(invite(alice, bob).saying("emergency 15").send().outcome()).isEqualTo("486/124");
        answered(invite(carol, bob).saying("emergency 15"), bob);
    }

    @Test
    void aRetryEndsWithTheCall() {
        Dialog call = answered(invite(alice, bob), bob);
        ask(call, "emergency 15");
        bob.invited().replyToChange(491);

        call.hangUp();

        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    /** The server's re-INVITE waits for the answer to the client's own, so it is read after that answer. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20})
    void whateverCrossesBothEndUpKnowingHowTheCallStands(int seed) {
        Random random = new Random(seed);
        List<Dialog> dialogs = List.of(answered(invite(alice, bob), bob), bob.invited());
        boolean[] believes = new boolean[2];

        for (int step = 0; step < 8 || dialogs.stream().anyMatch(dialog -> !dialog.changes.isEmpty()); step++) {
            int side = random.nextInt(2);
            Dialog dialog = dialogs.get(side);
            if (step < 8 && random.nextInt(3) > 0) {
                believes[side] = random.nextBoolean();
                ask(dialog, believes[side] ? "emergency 15" : "-emergency 0");
            } else if (!dialog.changes.isEmpty()) {
                believes[side] = dialog.replyToChange(200).info().is(Parameter.EMERGENCY_IND);
            }
        }

        assertThat(believes).containsOnly(network.media.only().priority == CallPriority.EMERGENCY);
    }

    @Test
    void anAliasThatHasChangedHandsOrATransferThatHasLapsedStopsNoEmergency() {
        Identity medic = alias("medic", 1, false, bob);
        Invite stale = invite(alice, bob).saying("emergency 15").with(Parameter.CALLED_FUNCTIONAL_ALIAS, medic);
        Invite lapsed = invite(alice, bob).saying("emergency 15").with(Parameter.CALL_TRANSFER_IND, true);

        answered(stale, bob);
        assertThat(bob.invited().invitation.info().get(Parameter.CALLED_FUNCTIONAL_ALIAS))
                .isEmpty();
        answered(lapsed, bob);
        assertThat(bob.invited().invitation.info().get(Parameter.CALL_TRANSFER_IND))
                .isEmpty();

        profile(alice, listing(medic), UserPermission.PRIVATE_CALL_TO_ANY_USER);
        assertThat(stale.send().outcome()).isEqualTo("403/145");
        assertThat(lapsed.send().outcome()).isEqualTo("403/144");
    }

    @Test
    void anEmergencyCallToAnAliasGoesToTheHolderWhoIsTheRecipient() {
        Identity medic = alias("medic", 2, false, carol, bob);
        activate(carol, medic);
        activate(bob, medic);
        profile(
                alice,
                new PrivateCallRules(
                        Set.of(carol.user), Set.of(), OptionalInt.empty(), Optional.of(bob.user), Set.of(), Set.of()),
                UserPermission.PRIVATE_CALL_TO_ANY_USER);
        Invite toAlias = invite(alice, SessionType.PRIVATE, medic).with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, true);

        assertThat(toAlias.send().refusal.info().get(Parameter.REQUEST_URI)).contains(carol.user);
        assertThat(toAlias.saying("emergency 15").send().refusal.info().get(Parameter.REQUEST_URI))
                .contains(bob.user);
    }

    @Test
    void aRadioThatDropsItsFloorControlLineStaysInTheEmergency() {
        answered(invite(alice, bob).saying("emergency 15"), bob);
        Update without = new Update(FakeMedia.sdp("AMR-WB").withoutFloorControl(), McpttInfo.EMPTY, SipHeaders.EMPTY);

        assertThat(Signals.of(bob.invited().reinvite(without))).isEqualTo("200");
    }
}
