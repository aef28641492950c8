package org.mcptt.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.RequestType;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.presence.AliasPresence;
import org.mcptt.protocol.sip.SipHeaders;

class FunctionalAliasTest extends Colleagues {
    private final Identity commander = alias("commander", 1, true, alice, bob);
    private final Identity medic = alias("medic", 2, false, alice, bob, carol, dave);

    private static Exchange watch(Radio radio, Identity subject) {
        return radio.subscribe(
                Network.PARTICIPATING,
                "presence",
                radio.about(subject)
                        .with(Parameter.REQUEST_TYPE, RequestType.ALIAS_STATUS)
                        .toPart());
    }

    /** The last status: "medic ACTIVATED". */
    private static List<String> shown(Exchange subscription) {
        return AliasPresence.in(subscription.lastNotification()).orElseThrow().tuples().stream()
                .flatMap(tuple -> tuple.aliases().stream())
                .map(entry ->
                        Objects.requireNonNullElse(entry.alias(), entry.user()).user() + " " + entry.status())
                .toList();
    }

    private List<Identity> holders(Identity alias) {
        return network.controlling.holders(alias);
    }

    private Invite callAlias(Radio caller, SessionType type, Identity alias) {
        return invite(caller, type, alias).with(Parameter.CALL_TO_FUNCTIONAL_ALIAS_IND, true);
    }

    @Test
    void aPublicationIsAllThatTheClientHolds() {
        Exchange status = watch(alice, alice.user);
        assertThat(shown(status)).isEmpty();

        assertThat(activate(alice, commander, medic).outcome()).isEqualTo("200");
        assertThat(shown(status)).containsExactly("commander ACTIVATED", "medic ACTIVATED");
        assertThat(AliasPresence.in(status.lastNotification()).orElseThrow().publicationId())
                .isEqualTo("p-1");

        activate(alice, medic);
        assertThat(shown(status)).containsExactly("medic ACTIVATED");
        activate(alice);
        assertThat(shown(status)).isEmpty();
    }

    @Test
    void expiresZeroGivesUpThoseListedOrElseAllAndNoAffiliation() {
        Identity fire = network.group("fire", GroupType.CHAT, alice).provision();
        alice.affiliate(fire);
        String tag = activate(alice, commander, medic).headers.first("SIP-ETag").orElseThrow();

        publishAliases(alice, "0", false, commander);
        assertThat(holders(commander)).isEmpty();
        SipHeaders conditional = SipHeaders.of("Event", "presence", "SIP-If-Match", tag);
        assertThat(alice.send("PUBLISH", Network.PARTICIPATING, conditional.with("Expires", Radio.FOR_EVER))
                        .outcome())
                .isEqualTo("200");
        assertThat(holders(medic)).containsExactly(alice.user);
        alice.send("PUBLISH", Network.PARTICIPATING, conditional.with("Expires", "0"));

        assertThat(holders(medic)).isEmpty();
        assertThat(alice.groups()).contains(List.of(fire));
    }

    @Test
    void aRefusedPublicationChangesNothing() {
        activate(carol, medic);

        assertThat(activate(carol, commander).outcome()).isEqualTo("403/201");
        assertThat(activate(carol, Network.id("nobody")).outcome()).isEqualTo("403/201");
        assertThat(publishAliases(carol, "3600", false).outcome()).isEqualTo("423");
        assertThat(alice.publishPresence("0", new AliasPresence(carol.user, List.of(), null, false).toPart())
                        .outcome())
                .isEqualTo("403/201");
        assertThat(holders(medic)).containsExactly(carol.user);
    }

    @Test
    void theLimitCountsUsersAndNotTheirClients() {
        Exchange status = watch(carol, carol.user);
        Radio second = loggedOn("alice");
        Stream.of(alice, bob, second).forEach(radio -> activate(radio, medic));

        assertThat(publishAliases(carol, Radio.FOR_EVER, true, medic).outcome()).isEqualTo("200");
        assertThat(status.notifications).hasSize(2);
        assertThat(shown(status)).isEmpty();

        alice.logOff();
        assertThat(holders(medic)).containsExactly(bob.user, alice.user);
        second.logOff();
        assertThat(holders(medic)).containsExactly(bob.user);
    }

    @Test
    void aTakeOverIsOfferedAndThenDisplacesTheHolder() {
        activate(alice, commander);
        Exchange ofAlice = watch(alice, alice.user);
        Exchange ofBob = watch(bob, bob.user);
        Exchange ofAlias = watch(bob, commander);

        activate(bob, commander);
        assertThat(shown(ofBob)).containsExactly("commander TAKE_OVER_POSSIBLE");
        assertThat(shown(ofAlias)).containsExactly("alice ACTIVATED");

        publishAliases(bob, Radio.FOR_EVER, true, commander);
        assertThat(shown(ofBob)).containsExactly("commander ACTIVATED");
        assertThat(shown(ofAlice)).isEmpty();
        assertThat(AliasPresence.in(ofAlice.lastNotification()).orElseThrow().publicationId())
                .isNull();
        assertThat(shown(ofAlias)).containsExactly("bob ACTIVATED");
    }

    @Test
    void ofTwoWhoAskAtOnceOneGetsTheLastPlace() {
        network.stores.stall();
        List<Exchange> requests = List.of(activate(alice, commander), activate(bob, commander));
        assertThat(requests).extracting(Exchange::outcome).containsOnly("pending");

        network.stores.resume();

        assertThat(requests).extracting(Exchange::outcome).containsOnly("200");
        assertThat(holders(commander)).containsExactly(alice.user);
    }

    @Test
    void watchingOthersTakesAPermissionOrAPlaceOnTheAliasesList() {
        allowAllBut(carol, UserPermission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER);

        assertThat(Stream.of(alice.user, commander)
                        .map(subject -> watch(carol, subject).outcome()))
                .containsOnly("403/100");
        assertThat(Stream.of(watch(carol, medic), watch(dave, commander), watch(dave, alice.user)))
                .extracting(Exchange::outcome)
                .containsOnly("200");
        assertThat(watch(dave, Network.id("nobody")).outcome()).isEqualTo("404/141");
    }

    @Test
    void aSubscriptionEndsWithItsSubscribersLastClient() {
        Radio second = loggedOn("bob");
        Exchange status = watch(bob, medic);
        second.logOff();
        assertThat(status.ended).isFalse();

        bob.logOff();
        activate(alice, medic);

        assertThat(status.ended).isTrue();
        assertThat(shown(status)).isEmpty();
    }

    @Test
    void activationsOutlastARestartAsFarAsTheDefinitionsAllow() {
        activate(alice, commander, medic);
        activate(bob, medic);
        alias("commander", 1, true, bob);

        network.restart(Duration.ofMinutes(1));

        assertThat(holders(medic)).containsExactly(alice.user, bob.user);
        assertThat(holders(commander)).isEmpty();
        assertThat(network.stores.activations.get(commander)).isEmpty();
    }

    @Test
    void aTakeOverThatIsNotStoredDoesNotHappenEvenIfItsWriteComesLate() {
        activate(alice, commander);
        network.stores.lateCommit = true;

        assertThat(publishAliases(bob, Radio.FOR_EVER, true, commander).outcome())
                .isEqualTo("500");

        assertThat(holders(commander)).containsExactly(alice.user);
        network.restart(Duration.ZERO);
        assertThat(holders(commander)).containsExactly(alice.user);
    }

    @Test
    void aLogOffFreesTheAliasAtOnceAndIsStoredWhenItCanBe() {
        activate(alice, commander);
        network.stores.failing = true;
        alice.logOff();
        assertThat(holders(commander)).isEmpty();

        network.stores.failing = false;
        network.advance(30);

        assertThat(network.stores.activations.get(commander)).isEmpty();
    }

    @Test
    void anAliasIsShownOnlyWhileItsCallerHoldsIt() {
        Identity fire =
                network.group("fire", GroupType.PREARRANGED, alice, carol).provision();
        Stream.of(alice, carol).forEach(radio -> radio.affiliate(fire));
        activate(alice, commander);

        invite(alice, bob).with(Parameter.FUNCTIONAL_ALIAS, commander).send();
        alice.call(alice.prearranged(fire).with(Parameter.FUNCTIONAL_ALIAS, commander));
        invite(bob, dave).with(Parameter.FUNCTIONAL_ALIAS, commander).send();

        assertThat(Stream.of(bob, carol, dave)
                        .map(radio -> radio.invited().invitation.info().all(Parameter.FUNCTIONAL_ALIAS)))
                .containsExactly(List.of(commander), List.of(commander), List.of());
    }

    @Test
    void aPrivateCallToAnAliasIsRedirectedToAHolderWhoIsToldOfIt() {
        profile(alice, listing(medic), UserPermission.PRIVATE_CALL_TO_ANY_USER);
        activate(alice, medic);
        assertThat(callAlias(alice, SessionType.PRIVATE, medic).send().outcome())
                .isEqualTo("403/145");
        activate(carol, medic);

        Refusal redirection = callAlias(alice, SessionType.PRIVATE, medic).send().refusal;

        assertThat(redirection.status()).isEqualTo(300);
        assertThat(redirection.info().get(Parameter.REQUEST_URI)).contains(carol.user);
        answered(invite(alice, carol).with(Parameter.CALLED_FUNCTIONAL_ALIAS, medic), carol);
        assertThat(carol.invited().invitation.info().get(Parameter.CALLED_FUNCTIONAL_ALIAS))
                .contains(medic);
        assertThat(invite(alice, dave)
                        .with(Parameter.CALLED_FUNCTIONAL_ALIAS, medic)
                        .send()
                        .outcome())
                .as("naming an alias gives no way round the list")
                .isEqualTo("403/145");
    }

    @Test
    void firstToAnswerRingsTheHoldersThatTheCallerMayCall() {
        Stream.of(bob, carol).forEach(radio -> activate(radio, medic));
        callAlias(alice, SessionType.FIRST_TO_ANSWER, medic).send().hangUp();
        assertThat(network.invitations)
                .hasSize(2)
                .allMatch(dialog -> dialog.invitation
                        .info()
                        .all(Parameter.CALLED_FUNCTIONAL_ALIAS)
                        .equals(List.of(medic)));

        profile(alice, listing(carol.user), UserPermission.PRIVATE_CALL_TO_ANY_USER);
        callAlias(alice, SessionType.FIRST_TO_ANSWER, medic).anonymized().send();
        assertThat(bob.invitations()).hasSize(1);
        assertThat(carol.invited().invitation.toString()).doesNotContain("medic");

        allowAllBut(alice, UserPermission.PRIVATE_CALL_TO_ANY_USER);
        assertThat(callAlias(alice, SessionType.FIRST_TO_ANSWER, medic).send().outcome())
                .isEqualTo("403/153");
        assertThat(callAlias(alice, SessionType.PRIVATE, medic).send().outcome())
                .isEqualTo("403/144");
    }

    @Test
    void theDefinitionsSayWhichAliasMayCallWhich() {
        network.directory.put(
                new FunctionalAlias(commander, "", Set.of(alice.user), 1, false, Set.of(commander), Set.of(medic)));
        activate(alice, commander);
        activate(bob, medic);

        assertThat(callAlias(alice, SessionType.PRIVATE, medic)
                        .with(Parameter.FUNCTIONAL_ALIAS, commander)
                        .send()
                        .outcome())
                .isEqualTo("403/171");
        assertThat(callAlias(carol, SessionType.PRIVATE, commander)
                        .with(Parameter.FUNCTIONAL_ALIAS, medic)
                        .send()
                        .outcome())
                .isEqualTo("403/172");
        assertThat(callAlias(bob, SessionType.PRIVATE, commander)
                        .with(Parameter.FUNCTIONAL_ALIAS, medic)
                        .send()
                        .outcome())
                .isEqualTo("300");
    }
}
