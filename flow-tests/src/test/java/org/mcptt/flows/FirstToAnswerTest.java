package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.session.Progress;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.settings.AnswerMode;

class FirstToAnswerTest extends Colleagues {
    private Invite callAll() {
        return invite(alice, SessionType.FIRST_TO_ANSWER, bob.user, carol.user, dave.user);
    }

    @Test
    void allRingAndTheFirstToAnswerIsNamedToTheCaller() {
        Dialog call = callAll().with("Priv-Answer-Mode", "Auto").send();
        assertThat(network.invitations).hasSize(3).allSatisfy(dialog -> {
            assertThat(dialog.invitation.forcedMode()).contains(AnswerMode.MANUAL);
            assertThat(dialog.invitation.answerMode()).isNull();
            dialog.server.ring(Progress.RINGING);
        });
        assertThat(call.rings).isEqualTo(1);
        assertThat(call.progress.status()).isEqualTo(183);

        bob.invited().decline(Refusal.of(603));
        carol.invited().answer(withKey("Yw=="));

        assertThat(call.acceptance.info().get(Parameter.CALLED_PARTY_ID)).contains(carol.user);
        assertThat(call.acceptance.answer()).isEqualTo(withKey("Yw=="));
        assertThat(dave.invited().reason).isEqualTo(ReleaseReason.NOT_SELECTED);
        call.hangUp();
        assertThat(network.endReason()).isEqualTo("participants-left");
        assertThat(legs()).containsExactly("alice 200", "bob 603", "carol 200", "dave 487");
    }

    @Test
    void ofAnswersThatAreAllOnTheirWayOneWins() {
        Radio second = loggedOn("bob");
        Dialog call = callAll().send();

        network.clock.execute(() -> Stream.of(second, carol, bob, dave)
                .forEach(radio -> radio.invited().answer()));

        assertThat(call.acceptance.info().get(Parameter.CALLED_PARTY_ID)).contains(bob.user);
        assertThat(second.invited().released).isFalse();
        assertThat(Stream.of(bob, carol, dave).map(radio -> radio.invited().reason))
                .containsOnly(ReleaseReason.NOT_SELECTED);
        assertThat(network.media.only().members).containsExactly("bob INVITED", "alice INITIATING");
    }

    @Test
    void anAnswerThatCannotBeUsedDoesNotWin() {
        Dialog call = callAll().send();

        bob.invited().answer("PCMU");
        assertThat(bob.invited().released).isTrue();
        dave.invited().answer();

        assertThat(call.acceptance.info().get(Parameter.CALLED_PARTY_ID)).contains(dave.user);
    }

    @Test
    void theCallFailsOnceAllHave() {
        dave.logOff();
        Dialog call = callAll().send();
        bob.invited().decline(WarningCode.DECLINED.refusal());
        assertThat(call.outcome()).isEqualTo("pending");

        carol.invited().decline(Refusal.of(486));

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(network.endReason()).isEqualTo("not-answered");
    }

    @Test
    void cancellingStopsAllRinging() {
        callAll().send().hangUp();

        assertThat(network.invitations).hasSize(3);
        assertThat(network.endReason()).isEqualTo("cancelled");
    }

    @Test
    void thoseWhomTheCallerMayNotCallAreLeftOut() {
        profile(alice, listing(carol.user), UserPermission.PRIVATE_CALL_TO_ANY_USER);

        callAll().send();

        assertThat(network.invitations).containsExactly(carol.invited());
        assertThat(invite(alice, SessionType.FIRST_TO_ANSWER, bob.user, dave.user)
                        .send()
                        .outcome())
                .isEqualTo("403/153");
        allowAllBut(alice, UserPermission.REQUEST_FIRST_TO_ANSWER_CALL);
        assertThat(callAll().send().outcome()).isEqualTo("403/156");
    }

    @Test
    void itCanBeAnEmergencyCall() {
        Dialog call = answered(callAll().saying("emergency 15"), dave);

        assertThat(network.invitations)
                .extracting(dialog -> Signals.of(dialog.invitation))
                .containsOnly("emergency -alert by:alice 15");
        call.hangUp();
        assertThat(network.stores.audit).extracting(AuditEntry::peer).containsExactly(null, dave.user);
    }
}
