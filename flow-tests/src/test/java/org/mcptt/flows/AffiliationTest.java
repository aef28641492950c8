package org.mcptt.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.domain.session.Watchers;
import org.mcptt.participating.ParticipatingOptions;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.filter.TupleFilter;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.testing.Schema;

class AffiliationTest {
    private final Network network = new Network();
    private final Radio alice = network.radio("alice");
    private final Radio bob = network.radio("bob");
    private final Identity fire =
            network.group("fire", GroupType.PREARRANGED, alice, bob).provision();
    private final Identity medic =
            network.group("medic", GroupType.PREARRANGED, alice, bob).provision();
    private final Identity yard =
            network.group("yard", GroupType.CHAT, alice, bob).provision();
    private final Identity police =
            network.group("police", GroupType.PREARRANGED, bob).provision();

    @BeforeEach
    void logOn() {
        alice.logOn();
        bob.logOn();
    }

    private static Presence presence(Exchange subscription) {
        BodyPart part = subscription.lastNotification().parts().get(0);
        assertThat(Schema.PIDF.violations(part.content())).isEmpty();
        return Presence.parse(part.content());
    }

    private static List<String> statuses(Exchange subscription) {
        return presence(subscription).tuples().stream()
                .flatMap(tuple -> tuple.affiliations().stream())
                .map(entry -> entry.group().user() + " " + entry.status())
                .toList();
    }

    @Test
    void thePublishIsTheWholeSetAndItsNotifyRepeatsThePId() {
        Exchange subscription = alice.watchAffiliation(alice.user);
        assertThat(presence(subscription).tuples()).isEmpty();
        assertThat(subscription.granted).isEqualTo(Mcptt.FOR_EVER);

        alice.affiliate(fire, medic);
        assertThat(statuses(subscription)).containsExactly("fire AFFILIATED", "medic AFFILIATED");
        assertThat(presence(subscription).publicationId()).isEqualTo("p-1");

        alice.affiliate(medic);
        assertThat(statuses(subscription)).containsExactly("medic AFFILIATED");
        assertThat(subscription.notifications).hasSize(3);
    }

    @Test
    void aRefusedGroupShowsOnlyByItsAbsence() {
        Exchange subscription = alice.watchAffiliation(alice.user);

        assertThat(alice.affiliate(police, Network.id("nowhere"), fire).outcome())
                .isEqualTo("200");
        assertThat(statuses(subscription)).containsExactly("fire AFFILIATED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1", "3600", "4294967294"})
    void anyOtherExpiresIsTooBrief(String expires) {
        SipHeaders headers = SipHeaders.of("Event", "presence")
                .with(expires.isEmpty() ? SipHeaders.EMPTY : SipHeaders.of("Expires", expires));
        BodyPart fromPeer =
                alice.about(fire).with(Parameter.CALLING_USER_ID, alice.user).toPart();

        for (String method : List.of("PUBLISH", "SUBSCRIBE")) {
            for (Exchange exchange : List.of(
                    alice.send(
                            method,
                            Network.PARTICIPATING,
                            headers,
                            alice.about(alice.user).toPart()),
                    alice.send(method, Network.CONTROLLING, headers, fromPeer))) {
                assertThat(exchange.outcome()).isEqualTo("423");
                assertThat(exchange.refusal.headers().first("Min-Expires")).contains("4294967295");
            }
        }
    }

    @Test
    void expiresZeroClearsOneClient() {
        Radio spare = network.radio("alice").ready(fire);
        alice.affiliate(fire, medic);

        assertThat(alice.publishPresence("0").outcome()).isEqualTo("200");

        assertThat(alice.groups()).contains(List.of());
        assertThat(spare.groups()).contains(List.of(fire));
    }

    @Test
    void aPublishThatSaysNothingClearChangesNothing() {
        alice.affiliate(fire);

        assertThat(alice.publishPresence(Radio.FOR_EVER).outcome()).isEqualTo("400");
        assertThat(alice.publishPresence(Radio.FOR_EVER, bob.pidf(null)).outcome())
                .isEqualTo("400");
        assertThat(alice.publishPresence(Radio.FOR_EVER, new Presence(alice.user, List.of(), null).toPart())
                        .outcome())
                .isEqualTo("400");
        assertThat(withTag(alice, "x", "0").outcome()).isEqualTo("412");
        assertThat(alice.groups()).contains(List.of(fire));
    }

    private static Exchange withTag(Radio radio, String tag, String expires) {
        return radio.send(
                "PUBLISH",
                Network.PARTICIPATING,
                SipHeaders.of("Event", "presence", "Expires", expires, "SIP-If-Match", tag));
    }

    @Test
    void anEntityTagOutlastsARestartButNotALogOff() {
        String tag = alice.affiliate(fire).headers.first("SIP-ETag").orElseThrow();
        network.restart(Duration.ofMinutes(1), new ParticipatingOptions(null, false));
        assertThat(withTag(alice, tag, Radio.FOR_EVER).outcome()).isEqualTo("200");

        alice.logOff();
        alice.logOn();

        assertThat(withTag(alice, tag, Radio.FOR_EVER).outcome()).isEqualTo("412");
    }

    @Test
    void anEntityTagTellsClientsWithOnePublicIdentityApart() {
        Radio spare = network.radio("alice");
        spare.publicIdentity = alice.publicIdentity;
        spare.logOn();
        alice.affiliate(fire);
        String tag = spare.affiliate(fire).headers.first("SIP-ETag").orElseThrow();

        assertThat(withTag(spare, tag, "0").outcome()).isEqualTo("200");

        assertThat(network.controlling.affiliations(fire).get(alice.user)).containsExactly(alice.client);
    }

    @Test
    void pastN2TheGroupsAlreadyHeldAreKept() {
        alice.profile(Set.of(), Set.of(), List.of(), 2, 0, 0);
        alice.affiliate(yard);

        alice.affiliate(police, medic, fire, yard);
        assertThat(alice.groups()).contains(List.of(medic, yard));

        alice.affiliate(fire, medic);
        assertThat(alice.groups()).contains(List.of(fire, medic));
        assertThat(alice.chat(yard).outcome()).isEqualTo("486/102");
    }

    @Test
    void aFilterNarrowsToOneClient() {
        network.radio("alice").ready(medic);
        alice.affiliate(fire);
        String filter = "<filter-set><filter><what><include>//pidf:presence/pidf:tuple[@id=\"" + alice.client
                + "\"]</include></what></filter></filter-set>";

        Exchange subscription = alice.subscribe(
                Network.PARTICIPATING, "presence", new BodyPart(TupleFilter.TYPE, filter.getBytes(UTF_8)));

        assertThat(statuses(subscription)).containsExactly("fire AFFILIATED");
        assertThat(presence(alice.watchAffiliation(alice.user)).tuples()).hasSize(2);
    }

    @Test
    void endingASubscriptionDoesNotDeaffiliate() {
        alice.affiliate(fire);
        Exchange subscription = alice.watchAffiliation(alice.user);
        subscription.watch.cancel();
        assertThat(alice.groups()).contains(List.of(fire));

        alice.affiliate(medic);
        assertThat(subscription.notifications).hasSize(1);
    }

    @Test
    void theOldestOfTooManySubscriptionsIsEnded() {
        List<Exchange> all = Stream.generate(() -> alice.watchAffiliation(alice.user))
                .limit(Watchers.MAX_PER_SUBSCRIBER + 1)
                .toList();

        assertThat(all).filteredOn(subscription -> subscription.ended).containsExactly(all.get(0));
    }

    @Test
    void itIsAffiliatingUntilItIsStored() {
        alice.affiliate(medic);
        network.stores.stall();
        Exchange publish = alice.affiliate(fire);
        Exchange repeated = alice.affiliate(fire);
        Exchange subscription = alice.watchAffiliation(alice.user);
        assertThat(List.of(publish.outcome(), repeated.outcome())).containsOnly("pending");
        assertThat(statuses(subscription)).containsExactly("fire AFFILIATING", "medic DEAFFILIATING");

        network.stores.resume();

        assertThat(List.of(publish.outcome(), repeated.outcome())).containsOnly("200");
        assertThat(statuses(subscription)).containsExactly("fire AFFILIATED");
    }

    @Test
    void aChangeThatCannotBeStoredIsUndone() {
        alice.affiliate(medic);
        network.stores.failing = true;

        assertThat(alice.affiliate(fire).outcome()).isEqualTo("500");

        assertThat(alice.groups()).contains(List.of(medic));
        assertThat(network.controlling.affiliations(fire)).isEmpty();
        assertThat(network.controlling.affiliations(medic)).containsOnlyKeys(alice.user);
    }

    @Test
    void aChangeThatIsRepeatedWhileTheStoreFailsIsUndoneToo() {
        network.stores.stall();
        List<Exchange> attempts = List.of(alice.affiliate(fire), alice.affiliate(fire));
        network.stores.failing = true;
        network.stores.resume();

        assertThat(attempts).extracting(Exchange::outcome).containsOnly("500");
        assertThat(alice.groups()).contains(List.of());
        network.stores.failing = false;
        assertThat(alice.affiliate(fire).outcome()).isEqualTo("200");
        assertThat(network.stores.affiliationRows).hasSize(1);
    }

    @Test
    void aChatJoinOutlastsAnotherClientsChangeThatWaitsForTheStore() {
        Identity yard = network.group("yard", GroupType.CHAT, alice).provision();
        Radio spare = network.radio("alice").ready();
        network.stores.stall();
        spare.affiliate(yard);

        Dialog call = alice.chat(yard);
        network.stores.resume();

        assertThat(call.released).isFalse();
        assertThat(network.controlling.affiliations(yard).get(alice.user)).containsOnly(alice.client, spare.client);
    }

    @Test
    void aChangeThatWasCommittedTooLateIsUndoneInTheStoreToo() {
        network.stores.lateCommit = true;

        assertThat(alice.affiliate(fire).outcome()).isEqualTo("500");

        assertThat(network.stores.affiliationRows).isEmpty();
    }

    @Test
    void aMemberRemovedWhileTheServerWasDownIsNotAffiliated() {
        alice.affiliate(fire, medic);
        network.group("fire", GroupType.PREARRANGED, bob).provision();

        network.restart(Duration.ZERO, new ParticipatingOptions(null, false));

        assertThat(alice.groups()).contains(List.of(medic));
        assertThat(network.stores.affiliationRows).hasSize(1);
    }

    @Test
    void theProfileAffiliatesAClientOnceItHasPublishedSettings() {
        alice.profile(Set.of(), Set.of(), List.of(fire, police), 0, 0, 0);
        Radio spare = network.radio("alice");
        spare.register(600);
        assertThat(spare.groups()).contains(List.of());

        spare.publishSettings(SipHeaders.EMPTY, spare.settings(AnswerMode.AUTOMATIC));

        assertThat(spare.groups()).contains(List.of(fire));
    }

    @Test
    void aChatJoinAffiliatesWithoutWaitingForTheStore() {
        Exchange subscription = alice.watchAffiliation(alice.user);
        network.stores.stall();

        assertThat(alice.chat(yard).outcome()).isEqualTo("200");

        assertThat(statuses(subscription)).containsExactly("yard AFFILIATED");
        assertThat(presence(subscription).publicationId()).isNull();
        network.stores.resume();
        assertThat(network.stores.affiliationRows).hasSize(1);
    }

    @Test
    void aChatJoinThatFailsLeavesNoAffiliation() {
        network.media.outOfPorts = true;

        assertThat(alice.chat(yard).outcome()).isEqualTo("500");

        assertThat(statuses(alice.watchAffiliation(alice.user))).isEmpty();
        assertThat(network.controlling.affiliations(yard)).isEmpty();
    }

    @Test
    void theMandatoryModeTakesAPermission() {
        BodyPart[] bodies = {alice.about(bob.user).toPart(), bob.pidf(null, police)};
        assertThat(alice.publishPresence(Radio.FOR_EVER, bodies).outcome()).isEqualTo("403/100");

        alice.allow(UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS);
        Radio spare = network.radio("bob").ready();
        assertThat(alice.publishPresence(Radio.FOR_EVER, bodies).outcome()).isEqualTo("200");

        assertThat(bob.groups()).contains(List.of(police));
        assertThat(spare.groups()).contains(List.of());
    }

    @Test
    void theMandatoryModeReachesEveryClientWhenItNamesNoneOfThem() {
        alice.allow(UserPermission.REQUEST_TO_AFFILIATE_OTHER_USERS);
        Radio spare = network.radio("bob").ready();

        alice.publishPresence(
                Radio.FOR_EVER,
                alice.about(bob.user).toPart(),
                network.radio("bob").pidf(null, police));

        assertThat(List.of(bob.groups(), spare.groups())).containsOnly(Optional.of(List.of(police)));
    }

    @Test
    void watchingAnotherUserTakesAPermission() {
        assertThat(alice.watchAffiliation(bob.user).outcome()).isEqualTo("403/100");

        alice.allow(UserPermission.REQUEST_AFFILIATED_GROUPS);
        Exchange subscription = alice.watchAffiliation(bob.user);
        bob.affiliate(police);

        assertThat(statuses(subscription)).containsExactly("police AFFILIATED");
        assertThat(alice.watchAffiliation(Network.id("nobody")).outcome()).isEqualTo("404/141");
    }

    @Test
    void theNegotiatedModeAsksTheTargetAndRelaysItsAnswer() {
        AffiliationCommand command = new AffiliationCommand(List.of(police), List.of(fire));
        Supplier<Exchange> ask = () -> alice.send(
                "MESSAGE",
                Network.PARTICIPATING,
                SipHeaders.EMPTY,
                alice.about(bob.user).toPart(),
                command.toPart());
        assertThat(ask.get().outcome()).isEqualTo("403/100");
        alice.allow(UserPermission.RECOMMEND_TO_AFFILIATE_OTHER_USERS);

        Exchange accepted = ask.get();
        Network.Message sent = network.messages.get(0);
        assertThat(sent.to()).isEqualTo(bob.publicIdentity);
        assertThat(Mcptt.hasIcsi(sent.headers().values("Accept-Contact"))).isTrue();
        assertThat(AffiliationCommand.in(sent.bodies())).contains(command);
        assertThat(accepted.outcome()).isEqualTo("pending");
        sent.answer().complete(Optional.empty());
        assertThat(accepted.outcome()).isEqualTo("200");
        assertThat(bob.groups()).contains(List.of());

        Exchange declined = ask.get();
        network.messages.get(1).answer().complete(Optional.of(Refusal.of(603)));
        assertThat(declined.outcome()).isEqualTo("603");

        bob.logOff();
        assertThat(ask.get().outcome()).isEqualTo("480");
    }

    @Test
    void aPublishedCommandIsCarriedOut() {
        alice.affiliate(fire, yard);
        BodyPart command = new AffiliationCommand(List.of(medic), List.of(fire)).toPart();

        assertThat(alice.send("PUBLISH", Network.PARTICIPATING, SipHeaders.of("Event", "mcptt"), command)
                        .outcome())
                .isEqualTo("200");
        assertThat(alice.groups()).contains(List.of(medic, yard));
    }

    @Test
    void anUnknownEventPackageIsRefused() {
        assertThat(alice.subscribe(Network.PARTICIPATING, "dialog").outcome()).isEqualTo("489");
        assertThat(alice.subscribe(Network.CONTROLLING, "dialog").outcome()).isEqualTo("489");
        assertThat(alice.send("PUBLISH", Network.PARTICIPATING, SipHeaders.EMPTY)
                        .outcome())
                .isEqualTo("489");
    }

    @Nested
    class AtTheControllingFunction {
        private Exchange fromPeer(String method, String expires, Identity group, Identity user, BodyPart... more) {
            BodyPart info = McpttInfo.EMPTY
                    .with(Parameter.REQUEST_URI, group)
                    .with(Parameter.CALLING_USER_ID, user)
                    .toPart();
            SipHeaders headers = Mcptt.ACCEPT_CONTACT.with(SipHeaders.of("Event", "presence", "Expires", expires));
            return network.send(
                    method,
                    Network.CONTROLLING,
                    headers,
                    Network.CORE,
                    Stream.concat(Stream.of(info), Stream.of(more)).toArray(BodyPart[]::new));
        }

        private BodyPart perGroup(Identity group, Radio radio) {
            Presence.Entry entry = new Presence.Entry(null, radio.client, null, null);
            return new Presence(group, List.of(new Presence.Tuple(radio.user.toString(), List.of(entry))), "p-7")
                    .toPart();
        }

        @ParameterizedTest
        @ValueSource(strings = {"SUBSCRIBE", "PUBLISH"})
        void expiresIsCheckedBeforeTheGroupAndTheMember(String method) {
            assertThat(fromPeer(method, "60", Network.id("nowhere"), alice.user).outcome())
                    .isEqualTo("423");
            assertThat(fromPeer(method, Radio.FOR_EVER, Network.id("nowhere"), alice.user)
                            .outcome())
                    .isEqualTo("403");
            assertThat(fromPeer(method, Radio.FOR_EVER, police, alice.user).outcome())
                    .isEqualTo("403");
            assertThat(fromPeer(method, "0", fire, alice.user).outcome()).isEqualTo("200");
        }

        @Test
        void aSubscriberHearsOfOneMembersClients() {
            Exchange subscription = fromPeer("SUBSCRIBE", Radio.FOR_EVER, fire, alice.user);
            assertThat(presence(subscription).tuples()).isEmpty();
            bob.affiliate(fire);

            fromPeer("PUBLISH", Radio.FOR_EVER, fire, alice.user, perGroup(fire, alice));

            Presence notified = presence(subscription);
            assertThat(subscription.notifications).hasSize(2);
            assertThat(notified.entity()).isEqualTo(fire);
            assertThat(notified.publicationId()).isEqualTo("p-7");
            assertThat(notified.tuples().get(0).affiliations())
                    .singleElement()
                    .matches(entry -> entry.client().equals(alice.client) && entry.expires() != null);
            assertThat(alice.groups()).contains(List.of(fire));
        }

        @Test
        void aDocumentAboutAnotherGroupOrUserIsIgnored() {
            assertThat(fromPeer("PUBLISH", Radio.FOR_EVER, fire, alice.user, perGroup(medic, alice))
                            .outcome())
                    .isEqualTo("200");
            assertThat(fromPeer("PUBLISH", Radio.FOR_EVER, fire, alice.user, perGroup(fire, bob))
                            .outcome())
                    .isEqualTo("200");
            assertThat(network.stores.affiliationRows).isEmpty();
        }
    }
}
