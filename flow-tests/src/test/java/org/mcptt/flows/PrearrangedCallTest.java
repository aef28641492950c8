package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.WarningCode;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.testing.Schema;

class PrearrangedCallTest {
    private final Network network = new Network();
    private final Radio alice = network.radio("alice");
    private final Radio bob = network.radio("bob");
    private final Radio carol = network.radio("carol");
    private final Radio dave = network.radio("dave");
    private final GroupBuilder document = network.group("fire", GroupType.PREARRANGED, alice, bob, carol, dave);
    private final Identity fire = document.provision();

    @BeforeEach
    void allButDaveAreAffiliated() {
        Stream.of(alice, bob, carol).forEach(radio -> radio.ready(fire));
        dave.ready();
    }

    private Dialog callWithAllIn() {
        Dialog call = alice.call(fire);
        bob.invited().answer();
        carol.invited().answer();
        return call;
    }

    @Test
    void affiliatedMembersAreInvitedAndTheFirstAnswerStartsTheCall() {
        Dialog call = alice.call(alice.prearranged(fire).with(Parameter.CALLING_USER_ID, carol.user));

        Invitation invitation = bob.invited().invitation;
        assertThat(invitation.info())
                .isEqualTo(McpttInfo.EMPTY
                        .with(Parameter.SESSION_TYPE, SessionType.PREARRANGED)
                        .with(Parameter.REQUEST_URI, bob.user)
                        .with(Parameter.CALLING_USER_ID, alice.user)
                        .with(Parameter.CALLING_GROUP_ID, fire));
        assertThat(Schema.MCPTT_INFO.violations(invitation.info().toPart().content()))
                .isEmpty();
        assertThat(invitation.answerMode()).isEqualTo(AnswerMode.AUTOMATIC);
        assertThat(dave.invitations()).isEmpty();
        assertThat(call.outcome()).isEqualTo("pending");

        bob.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.acceptance.from()).isEqualTo(Network.CONTROLLING);
        assertThat(call.session()).isEqualTo(invitation.focus());
        assertThat(call.session().toString()).doesNotContain("fire", "alice");
        assertThat(network.media.only().members).containsExactly("bob INVITED", "alice INITIATING");
        assertThat(network.controlling.calls().toCompletableFuture().join())
                .singleElement()
                .matches(view -> view.call().legs().size() == 3
                        && view.call().initiator().equals(alice.user));
    }

    @Test
    void manualCommencementRingsOnceUntilSomebodyAnswers() {
        bob.logOn(AnswerMode.MANUAL);
        Dialog call = alice.call(fire);
        assertThat(bob.invited().invitation.answerMode()).isEqualTo(AnswerMode.MANUAL);

        carol.invited().server.ring(Progress.UNCONFIRMED);
        assertThat(call.rings).isZero();
        bob.invited().server.ring(Progress.RINGING);
        carol.invited().server.ring(Progress.RINGING);
        network.media.only().listener.inactive();

        assertThat(call.rings).isEqualTo(1);
        assertThat(call.outcome()).isEqualTo("pending");
    }

    @Test
    void theCallFailsWhenEverybodyDeclinesOrStaysSilent() {
        Dialog call = alice.call(fire);
        bob.invited().decline(WarningCode.DECLINED.refusal());
        network.advance(59);
        assertThat(call.outcome()).isEqualTo("pending");

        network.advance(1);

        assertThat(call.outcome()).isEqualTo("480");
        assertThat(network.endReason()).isEqualTo("not-answered");
        assertThat(network.stores.lastRecord().legs())
                .extracting(CallRecord.LegRecord::status)
                .containsExactly(480, 480, 408);
    }

    @Test
    void anUnknownStatusFromOneMemberIsRecordedAndHarmsNobody() {
        Dialog call = alice.call(fire);
        bob.invited().decline(new Refusal(555, "AS Error", List.of(), SipHeaders.EMPTY, null));
        carol.invited().answer();
        assertThat(call.outcome()).isEqualTo("200");
        call.hangUp();

        assertThat(network.stores.lastRecord().legs().get(1))
                .extracting("status", "reason")
                .containsExactly(555, "AS Error");
    }

    @Test
    void anAnswerWithAnotherCodecIsReleased() {
        Dialog call = alice.call(fire);
        bob.invited().answer("PCMU");

        assertThat(bob.invited().released).isTrue();
        assertThat(call.outcome()).isEqualTo("pending");
    }

    @Test
    void cancellingReleasesEveryInvitationEvenIfAnAnswerCrossesIt() {
        Dialog call = alice.call(fire);
        network.clock.execute(() -> {
            call.hangUp();
            bob.invited().answer();
        });

        assertThat(network.endReason()).isEqualTo("cancelled");
    }

    @Test
    void theCallOutlivesItsInitiatorAndEndsWithOneLeft() {
        callWithAllIn().hangUp();
        assertThat(bob.invited().released).isFalse();

        bob.invited().hangUp();

        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    @Test
    void aLoneParticipantWaitsForThoseStillRinging() {
        Dialog call = alice.call(fire);
        bob.invited().answer();
        bob.invited().hangUp();
        assertThat(call.released).isFalse();

        carol.invited().decline(Refusal.of(486));

        assertThat(call.released).isTrue();
        assertThat(network.endReason()).isEqualTo("participants-left");
    }

    @Test
    void byPolicyTheCallEndsWithItsInitiator() {
        document.provision(group -> group.endsWithInitiator = true);
        callWithAllIn().hangUp();

        assertThat(network.endReason()).isEqualTo("initiator-left");
    }

    @Test
    void t4EndsTheCall() {
        Dialog call = callWithAllIn();
        network.media.only().listener.inactive();

        assertThat(call.released).isTrue();
        assertThat(network.endReason()).isEqualTo("inactivity");
    }

    @Test
    void aGrantThatCrossesT4KeepsTheCall() {
        Dialog call = callWithAllIn();
        network.media.only().talker = bob.user;

        network.media.only().listener.inactive();

        assertThat(call.released).isFalse();
    }

    @Test
    void tng3EndsTheCallAndAJoinDoesNotRestartIt() {
        document.provision(group -> group.maxDuration = Optional.of(Duration.ofSeconds(100)));
        Dialog call = callWithAllIn();
        network.advance(99);
        bob.invited().hangUp();
        bob.call(fire);
        assertThat(call.released).isFalse();

        network.advance(1);

        assertThat(network.endReason()).isEqualTo("maximum-duration");
    }

    @Test
    void theCallerWaitsForTheMinimumToStart() {
        document.provision(group -> group.minimumToStart = 2);
        Dialog call = alice.call(fire);
        bob.invited().answer();
        assertThat(call.outcome()).isEqualTo("pending");

        carol.invited().answer();
        assertThat(call.outcome()).isEqualTo("200");
    }

    @Test
    void theCallerWaitsForARequiredMemberWhoIsAffiliated() {
        document.provision(group -> group.required.addAll(Set.of(alice, carol, dave)));
        Dialog call = alice.call(fire);
        assertThat(carol.invited().invitation.info().is(Parameter.REQUIRED)).isTrue();
        bob.invited().answer();
        network.advance(4);
        assertThat(call.outcome()).isEqualTo("pending");

        carol.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(network.clock.timers()).isZero();
    }

    @Test
    void whenTng1ExpiresTheCallProceedsWithAWarning() {
        document.provision(group -> group.required.add(carol));
        alice.allow(UserPermission.TO_RECEIVE_NON_ACKNOWLEDGED_USERS_INFORMATION);
        Dialog call = alice.call(fire);
        bob.invited().answer();

        network.advance(5);

        assertThat(call.outcome()).isEqualTo("200/111");
        assertThat(call.infos.get(0).all(Parameter.NON_ACKNOWLEDGED_USER)).containsExactly(carol.user);
        assertThat(Schema.MCPTT_INFO.violations(call.infos.get(0).toPart().content()))
                .isEmpty();
        carol.invited().answer();
        assertThat(network.media.only().members).hasSize(3);
    }

    @Test
    void aRequiredMemberWhoDeclinesIsNotWaitedFor() {
        document.provision(group -> group.required.add(carol));
        Dialog call = alice.call(fire);
        bob.invited().answer();
        carol.invited().decline(Refusal.of(486));

        assertThat(call.outcome()).isEqualTo("200/111");
        assertThat(call.infos).isEmpty();
    }

    @Test
    void whenTng1ExpiresTheCallIsAbandonedIfTheGroupSaysSo() {
        document.provision(group -> {
            group.required.add(carol);
            group.proceedWithoutRequired = false;
        });
        Dialog call = alice.call(fire);
        bob.invited().answer();

        network.advance(5);

        assertThat(call.outcome()).isEqualTo("480/112");
        assertThat(network.endReason()).isEqualTo("required-member-absent");
    }

    @Test
    void oneClientOfARequiredMemberIsEnough() {
        document.provision(group -> {
            group.required.add(carol);
            group.proceedWithoutRequired = false;
        });
        Radio spare = network.radio("carol").ready(fire);
        Dialog call = alice.call(fire);
        carol.invited().decline(Refusal.of(486));
        spare.invited().answer();

        assertThat(call.outcome()).isEqualTo("200");
    }

    @Test
    void aFullCallTakesRequiredMembersFirst() {
        document.provision(group -> {
            group.maxParticipants = OptionalInt.of(2);
            group.required.add(carol);
        });
        Dialog call = alice.call(fire);
        carol.invited().answer();

        assertThat(call.outcome()).isEqualTo("200/122");
        assertThat(bob.invitations()).isEmpty();
        assertThat(bob.call(fire).outcome()).isEqualTo("486/122");
        assertThat(bob.rejoin(call.session()).outcome()).isEqualTo("486/122");
    }

    @Test
    void aMemberWhoAffiliatesIsInvitedAndOneWhoDeaffiliatesIsReleased() {
        callWithAllIn();

        dave.affiliate(fire);
        dave.invited().answer();
        bob.affiliate();

        assertThat(bob.invited().released).isTrue();
        assertThat(network.media.only().members).containsExactly("alice INITIATING", "carol INVITED", "dave INVITED");
    }

    @Test
    void theCallEndsWhenTooFewStayAffiliated() {
        document.provision(group -> group.minimumAffiliated = 3);
        callWithAllIn();
        bob.affiliate();

        assertThat(network.endReason()).isEqualTo("too-few-affiliated");
        assertThat(alice.call(fire).outcome()).isEqualTo("480/112");
    }

    @Test
    void twoCallersAtOnceMakeOneCall() {
        Dialog first = alice.call(fire);
        Dialog second = bob.call(fire);

        assertThat(List.of(first.outcome(), second.outcome())).containsExactly("200", "200/123");
        assertThat(bob.invited().released).isTrue();
        assertThat(carol.invitations()).hasSize(1);
        assertThat(network.media.only().members).containsExactly("bob JOINING", "alice INITIATING");
    }

    @Test
    void aCallerThatTriesAgainStartsAfresh() {
        Dialog first = alice.call(fire);
        Dialog second = alice.call(fire);
        bob.invited().answer();

        assertThat(List.of(first.outcome(), second.outcome())).containsExactly("480", "200");
        assertThat(network.gauge("mcptt.calls")).isEqualTo(1);
    }

    @Test
    void aMemberRejoinsByTheSessionIdentityWhileTheCallLasts() {
        Dialog call = callWithAllIn();
        Identity session = bob.invited().session();
        bob.invited().hangUp();

        Dialog again = bob.rejoin(Identity.of("sip:" + session.user() + "@127.0.0.1;gr=x"));

        assertThat(again.outcome()).isEqualTo("200");
        assertThat(again.session()).isEqualTo(session);
        assertThat(network.media.only().members).contains("bob REJOINING");
        assertThat(dave.rejoin(session).outcome()).isEqualTo("403/120");
        assertThat(network.radio("erin").ready().rejoin(session).outcome()).isEqualTo("403/121");
        call.hangUp();
        again.hangUp();
        assertThat(bob.rejoin(session).outcome()).isEqualTo("404/137");
    }

    @Test
    void aSessionIdentityIsKnownWithoutItsPortAndWithOtherParameters() {
        Dialog call = callWithAllIn();
        bob.invited().hangUp();

        Identity respelled = Identity.of("sip:" + call.session().user() + "@127.0.0.1;mcptt-session=1");

        assertThat(bob.rejoin(respelled).outcome()).isEqualTo("200");
    }

    @Test
    void aClientThatLostItsLegTakesItsOwnPlace() {
        Dialog call = alice.call(fire);
        bob.invited().answer();
        carol.invited().decline(Refusal.of(486));

        assertThat(bob.rejoin(call.session()).outcome()).isEqualTo("200");

        assertThat(bob.invited().released).isTrue();
        assertThat(network.media.only().members).containsExactly("alice INITIATING", "bob REJOINING");
    }

    @Test
    void aBroadcastIsMarkedAndEndsWithItsInitiator() {
        Dialog call = alice.call(alice.prearranged(fire).with(Parameter.BROADCAST_IND, true));
        bob.invited().answer();

        assertThat(bob.invited().invitation.info().is(Parameter.BROADCAST_IND)).isTrue();
        assertThat(carol.call(fire).acceptance.info().is(Parameter.BROADCAST_IND))
                .isTrue();
        assertThat(network.media.only().options.broadcast()).isTrue();
        call.hangUp();
        assertThat(network.endReason()).isEqualTo("initiator-left");
    }

    @Test
    void aBroadcastEndsWithAnInitiatorThatHasRejoined() {
        Dialog call = alice.call(alice.prearranged(fire).with(Parameter.BROADCAST_IND, true));
        bob.invited().answer();
        carol.invited().answer();

        alice.rejoin(call.session()).hangUp();

        assertThat(network.endReason()).isEqualTo("initiator-left");
    }

    @Test
    void aNewOfferIsAnsweredAndABadOneLeavesTheCallUp() {
        Dialog call = callWithAllIn();

        assertThat(bob.invited().reinvite("AMR-WB", McpttInfo.EMPTY)).isInstanceOf(Update.Accepted.class);
        assertThat(call.reinvite("PCMU", McpttInfo.EMPTY)).isEqualTo(new Update.Rejected(Refusal.noCodec()));
        Update.Reply upgrade = call.reinvite("AMR-WB", McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, true));
        assertThat(((Update.Rejected) upgrade).refusal().status()).isEqualTo(403);
        assertThat(network.media.only().members).hasSize(3);
    }

    @Test
    void callsGoOnWhileTheStoreIsStalled() {
        network.stores.stall();
        Dialog call = callWithAllIn();

        assertThat(call.outcome()).isEqualTo("200");
    }

    /** Whatever members do, in whatever order, nothing is left once they have all gone. */
    @Property(seed = "1", tries = 300)
    void noOrderOfEventsLeaks(@ForAll long seed) {
        Random random = new Random(seed);
        Network own = new Network();
        List<Radio> radios = Stream.of("a", "a", "b", "c", "d").map(own::radio).toList();
        Identity group = own.group(
                        "g",
                        random.nextInt(4) == 0 ? GroupType.CHAT : GroupType.PREARRANGED,
                        radios.subList(1, 5).toArray(Radio[]::new))
                .provision(document -> {
                    document.required.add(radios.get(2));
                    document.proceedWithoutRequired = random.nextBoolean();
                    document.endsWithInitiator = random.nextBoolean();
                    document.maxParticipants = OptionalInt.of(2 + random.nextInt(5));
                    document.minimumToStart = random.nextInt(3);
                });
        radios.forEach(radio -> radio.ready(group));
        List<Dialog> made = new ArrayList<>();
        Runnable step = () -> {
            Radio radio = radios.get(random.nextInt(radios.size()));
            List<Dialog> live = Stream.concat(made.stream(), own.invitations.stream())
                    .filter(dialog -> !dialog.over && dialog.server != null)
                    .toList();
            Optional<Dialog> dialog =
                    live.stream().skip(random.nextInt(live.size() + 1)).findFirst();
            switch (random.nextInt(12)) {
                case 0, 1, 2 -> made.add(radio.call(radio.about(group)));
                case 3, 4, 5 -> dialog.filter(each -> each.invitation != null).ifPresent(Dialog::answer);
                case 6 -> dialog.ifPresent(Dialog::hangUp);
                case 7 ->
                    dialog.filter(each -> each.invitation != null)
                            .ifPresent(each -> made.add(radio.rejoin(each.session())));
                case 8 -> radio.affiliate();
                case 9 -> radio.affiliate(group);
                case 10 -> radio.logOff();
                default -> radio.logOn();
            }
        };
        for (int i = 0; i < 30; i++) {
            // Steps taken within one task cross each other on the way.
            own.clock.execute(() -> IntStream.rangeClosed(0, random.nextInt(3)).forEach(n -> step.run()));
            own.advance(random.nextInt(4));
        }
        radios.forEach(Radio::logOff);

        assertThat(made).allMatch(dialog -> dialog.over);
        assertThat(own.invitations).allMatch(dialog -> dialog.over);
        assertThat(own.media.open).isEmpty();
        assertThat(own.gauge("mcptt.session.identities")).isZero();
        assertThat(own.clock.timers()).isZero();
        assertThat(own.stores.affiliationRows).isEmpty();
        assertThat(own.stores.authorisationRows).isEmpty();
    }
}
