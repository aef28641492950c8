package org.mcptt.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.participating.ParticipatingOptions;
import org.mcptt.participating.location.Area;
import org.mcptt.participating.location.Areas;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.participating.location.LocationOptions;
import org.mcptt.participating.location.Outline;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationConfiguration;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.protocol.location.Position;
import org.mcptt.protocol.location.Trigger;
import org.mcptt.protocol.location.TriggerKind;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

/** Location management (TS 24.379 13.2, 6.3.2.4). */
class LocationTest {
    private static final Identity FIRE = Network.id("fire");
    private static final Identity POLICE = Network.id("police");
    private static final String CELL = "234015" + "01".repeat(14);
    private static final LocationConfiguration CONFIGURATION = new LocationConfiguration(
            LocationConfiguration.Scope.FULL,
            null,
            null,
            List.of(Trigger.on(TriggerKind.PERIODIC_REPORT, "period", 60)),
            List.of());

    /** Along the equator: two alert areas that overlap, the area of each group, and an alert area for the police. */
    private static final ParticipatingOptions OPTIONS = new ParticipatingOptions(
            null,
            false,
            new LocationOptions(
                    CONFIGURATION,
                    new Areas(List.of(
                            Area.emergencyAlert(null, strip(10, 20)),
                            Area.emergencyAlert(null, strip(18, 30)),
                            Area.ofGroup(FIRE, strip(40, 50)),
                            Area.ofGroup(POLICE, strip(40, 50)),
                            Area.emergencyAlert(POLICE, strip(60, 70)))),
                    Duration.ofHours(1)));

    private final Network network = new Network();
    private final Radio alice = network.radio("alice");
    private final Radio bob = network.radio("bob");

    @BeforeEach
    void start() {
        network.group("fire", GroupType.PREARRANGED, alice, bob)
                .provision(rules -> rules.allow = EnumSet.allOf(GroupPermission.class));
        network.group("police", GroupType.PREARRANGED, bob).provision(rules -> {});
        network.restart(Duration.ZERO, OPTIONS);
    }

    private static Outline strip(double west, double east) {
        return new Outline(List.of(List.of(
                new Outline.Corner(west, -1),
                new Outline.Corner(east, -1),
                new Outline.Corner(east, 1),
                new Outline.Corner(west, 1))));
    }

    private static LocationReport at(double longitude, Instant time) {
        return new LocationReport(null, false, List.of(), null, List.of(), Position.ofDegrees(0, longitude), time);
    }

    private static LocationReport at(double longitude) {
        return at(longitude, null);
    }

    private static String send(Radio radio, BodyPart... parts) {
        return radio.send("MESSAGE", Network.PARTICIPATING, SipHeaders.EMPTY, parts)
                .outcome();
    }

    private static void move(Radio radio, double longitude) {
        assertThat(send(radio, at(longitude).toPart())).isEqualTo("200");
    }

    private void configured(Radio radio) {
        radio.ready(FIRE);
        assertThat(answer(radio, 200)).containsExactly("configuration");
    }

    /** Answers each MESSAGE that waits for a radio, and says what they were. */
    private List<String> answer(Radio radio, int status) {
        List<Network.Message> waiting = network.messages.stream()
                .filter(message -> message.to().equals(radio.publicIdentity)
                        && !message.answer().isDone())
                .toList();
        waiting.forEach(message -> message.answer(status));
        return waiting.stream().map(LocationTest::describe).toList();
    }

    private static String describe(Network.Message message) {
        McpttInfo info = message.info();
        return LocationConfiguration.in(message.bodies())
                .map(found -> "configuration")
                .or(() -> LocationRequest.in(message.bodies()).map(request -> "request " + request.id()))
                .or(() -> info.get(Parameter.EMERGENCY_ALERT_AREA_IND).map(in -> "alert area " + in))
                .or(() -> info.get(Parameter.GROUP_GEO_AREA_IND)
                        .map(in -> info.require(Parameter.ASSOCIATED_GROUP_ID).user() + " " + in))
                .orElse("other");
    }

    private List<LastLocation> kept(Radio radio) {
        return network.participating.locations().of(radio.user);
    }

    private List<Long> longitudes(Radio radio) {
        return kept(radio).stream()
                .map(last -> Math.round(last.fix().report().position().longitudeDegrees()))
                .toList();
    }

    private CompletableFuture<Map<ClientId, LocationRequest>> request(Radio radio, Optional<ClientId> client) {
        return network.participating
                .requestLocation(radio.user, client, "admin", network.stores.emergencies)
                .toCompletableFuture();
    }

    @Test
    void theConfigurationFollowsTheLogOnAndIsNotWaitedFor() {
        network.stores.stall();
        Exchange logOn = alice.logOn();
        assertThat(network.messages).isEmpty();
        network.stores.resume();

        assertThat(logOn.outcome()).isEqualTo("200");
        assertThat(network.messages).singleElement().satisfies(message -> {
            assertThat(LocationConfiguration.in(message.bodies())).contains(CONFIGURATION);
            assertThat(message.info()).isEqualTo(McpttInfo.EMPTY.with(Parameter.REQUEST_URI, alice.user));
        });
        answer(alice, 405);
        assertThat(alice.isLoggedOn()).isTrue();
        move(alice, 0);
        assertThat(answer(alice, 200)).isEmpty();
    }

    @Test
    void eachTokenBringsTheConfigurationAndNothingElseDoes() {
        alice.register(600);
        alice.publishSettings(
                SipHeaders.of("Expires", Radio.FOR_EVER),
                alice.about(alice.user).toPart(),
                alice.settings(AnswerMode.MANUAL));
        assertThat(answer(alice, 200)).containsExactly("configuration");

        alice.register(600, Mcptt.CONTACT_TAGS);
        assertThat(answer(alice, 200)).isEmpty();
        alice.register(600);
        assertThat(answer(alice, 200)).containsExactly("configuration");
    }

    @Test
    void aLogOnThatFailsBringsNone() {
        network.stores.failing = true;

        assertThat(List.of(alice.logOn().outcome(), bob.register(600).outcome()))
                .containsOnly("500");
        assertThat(network.messages).isEmpty();
    }

    @Test
    void aConfigurationThatWasLostOrIsFromBeforeARestartGoesAgainWhenTheClientIsHeard() {
        alice.logOn();
        answer(alice, 408);
        move(alice, 0);
        move(alice, 1);
        assertThat(answer(alice, 200)).containsExactly("configuration");

        network.restart(Duration.ofSeconds(5), OPTIONS);
        assertThat(kept(alice)).isEmpty();
        move(alice, 2);
        assertThat(answer(alice, 200)).containsExactly("configuration");
    }

    @Test
    void aReportIsKeptFromAnyRequestWhateverBecomesOfThat() {
        configured(alice);
        Dialog refused = alice.send(
                        "INVITE",
                        Network.PARTICIPATING,
                        SipHeaders.EMPTY,
                        FakeMedia.sdp("AMR-WB").toPart(),
                        alice.prearranged(POLICE).toPart(),
                        at(1).toPart())
                .dialog;
        assertThat(refused.outcome()).startsWith("403");
        assertThat(longitudes(alice)).containsExactly(1L);

        send(alice, alice.about(FIRE).with(Parameter.ALERT_IND, true).toPart(), at(2).toPart());
        assertThat(longitudes(alice)).containsExactly(2L);
    }

    @Test
    void onlyALoggedOnClientReportsAndOnlyForItself() {
        configured(alice);

        assertThat(send(bob, at(1).toPart())).isEqualTo("404/141");
        configured(bob);
        assertThat(send(bob, alice.about(alice.user).toPart(), at(1).toPart())).isEqualTo("404/141");
        assertThat(send(bob, new BodyPart(LocationReport.TYPE, "<location-info><Rep".getBytes(UTF_8))))
                .isEqualTo("400");
        assertThat(network.participating.locations().all()).isEmpty();
    }

    @Test
    void aLocationOutlastsTheLogOffButNotItsRetention() {
        configured(alice);
        move(alice, 1);
        network.advance(1800);
        send(alice, new LocationReport(null, false, List.of(), CELL, List.of(), null, null).toPart());
        alice.logOff();
        assertThat(longitudes(alice)).containsExactly(1L);

        network.advance(1800);
        assertThat(kept(alice)).singleElement().satisfies(last -> {
            assertThat(last.fix()).isNull();
            assertThat(last.latest().report().servingCell()).isEqualTo(CELL);
        });
        network.advance(1800);
        assertThat(kept(alice)).isEmpty();
        network.participating.locations().forgetOld();
        assertThat(network.gauge("mcptt.locations")).isZero();
    }

    @Test
    void aReportThatWasOvertakenIsPassedOverButAClockMayBeSetBack() {
        configured(alice);
        Instant now = network.clock.now();
        send(alice, at(1, now).toPart());
        send(alice, at(15, now.minusSeconds(5)).toPart());
        assertThat(longitudes(alice)).containsExactly(1L);
        assertThat(answer(alice, 200)).isEmpty();

        send(alice, at(3, now.minusSeconds(3600)).toPart());
        assertThat(longitudes(alice)).containsExactly(3L);
    }

    @Test
    void aUserHasABoundedNumberOfLocations() {
        for (int i = 0; i <= Mcptt.MAX_CLIENTS; i++) {
            Radio radio = network.radio("alice");
            radio.logOn();
            move(radio, -i);
            radio.logOff();
        }

        assertThat(longitudes(alice)).hasSize(Mcptt.MAX_CLIENTS).doesNotContain(0L);
    }

    @Test
    void aReportThatEitherOfTwoClientsCouldHaveSentIsKeptForTheUser() {
        Radio tablet = network.radio("alice");
        tablet.publicIdentity = alice.publicIdentity;
        configured(alice);
        configured(tablet);

        move(alice, 15);
        send(tablet, tablet.about(alice.user).toPart(), at(1).toPart());

        assertThat(kept(alice)).extracting(LastLocation::client).containsExactly(null, tablet.client);
        assertThat(answer(alice, 200)).isEmpty();
    }

    @Test
    void aRequestIsAuditedBeforeItIsSentAndIsNotSentTwiceAtOnce() {
        Radio tablet = network.radio("alice");
        configured(alice);
        configured(tablet);
        network.stores.stall();
        CompletableFuture<Map<ClientId, LocationRequest>> first = request(alice, Optional.of(alice.client));
        assertThat(answer(alice, 200)).isEmpty();
        network.stores.resume();

        Map<ClientId, LocationRequest> both = request(alice, Optional.empty()).join();

        assertThat(both).hasSize(2).containsAllEntriesOf(first.join());
        assertThat(answer(alice, 200))
                .containsExactly("request " + both.get(alice.client).id());
        assertThat(answer(tablet, 200))
                .containsExactly("request " + both.get(tablet.client).id());
        assertThat(request(bob, Optional.empty()).join()).isEmpty();
        assertThat(network.stores.trail())
                .containsExactly("location-requested alice operator admin", "location-requested alice operator admin");

        network.stores.failing = true;
        assertThat(request(alice, Optional.empty()).join()).hasSize(2).doesNotContainValue(both.get(alice.client));
    }

    @Test
    void overlappingAlertAreasAreEnteredAndLeftOnce() {
        configured(alice);
        List<String> heard = new ArrayList<>();
        for (int longitude : new int[] {0, 15, 19, 25, 35, 36}) {
            move(alice, longitude);
            answer(alice, 200).forEach(what -> heard.add(longitude + ": " + what));
        }

        assertThat(heard).containsExactly("15: alert area true", "35: alert area false");
    }

    @Test
    void theAreasOfAGroupHoldForItsMembersAlone() {
        configured(alice);
        configured(bob);

        move(alice, 45);
        move(bob, 45);
        assertThat(answer(alice, 200)).containsExactly("fire true");
        assertThat(answer(bob, 200)).containsExactlyInAnyOrder("fire true", "police true");

        move(alice, 65);
        move(bob, 65);
        assertThat(answer(alice, 200)).containsExactly("fire false");
        assertThat(answer(bob, 200)).containsExactlyInAnyOrder("fire false", "police false", "alert area true");
    }

    @Test
    void anExitWaitsForTheAnswerToItsEntryEvenIfThatIsLost() {
        configured(alice);
        move(alice, 15);
        move(alice, 0);

        assertThat(answer(alice, 408)).containsExactly("alert area true");
        assertThat(answer(alice, 200)).containsExactly("alert area false");
        move(alice, 1);
        assertThat(answer(alice, 200)).isEmpty();
    }

    @Test
    void aNotificationThatFailsGoesAgainWithTheNextReport() {
        configured(alice);
        move(alice, 15);
        answer(alice, 503);
        assertThat(answer(alice, 200)).isEmpty();

        move(alice, 16);
        assertThat(answer(alice, 200)).containsExactly("alert area true");
    }

    @Test
    void aRadioThatRestartsWithNoLogOffIsToldAgainWhereItIs() {
        configured(alice);
        move(alice, 15);
        answer(alice, 200);

        configured(alice);
        move(alice, 15);
        assertThat(answer(alice, 200)).containsExactly("alert area true");
        move(alice, 16);
        assertThat(answer(alice, 200)).isEmpty();

        configured(alice);
        move(alice, 0);
        assertThat(answer(alice, 200)).containsExactly("alert area false");
    }

    @Test
    void anAlertGoesAheadWhateverItsLocationBodyHolds() {
        alice.allow(UserPermission.ACTIVATE_EMERGENCY_ALERT);
        configured(alice);
        configured(bob);
        BodyPart damaged = new BodyPart(LocationReport.TYPE, "<!DOCTYPE a [\1]><location-info/>".getBytes(UTF_8));

        Exchange alert = alice.send(
                "MESSAGE",
                Network.PARTICIPATING,
                Mcptt.ACCEPT_CONTACT,
                alice.about(FIRE).with(Parameter.ALERT_IND, true).toPart(),
                damaged);

        assertThat(alert.outcome()).isEqualTo("200");
        assertThat(network.messages)
                .anyMatch(message -> message.to().equals(bob.publicIdentity)
                        && message.info().is(Parameter.ALERT_IND));
    }

    @Test
    void aLogOffEndsWhatAClientIsOwedAndWhatItKnew() {
        configured(alice);
        move(alice, 15);
        move(alice, 0);
        alice.logOff();
        answer(alice, 200);
        configured(alice);

        move(alice, 15);
        assertThat(answer(alice, 200)).containsExactly("alert area true");
    }
}
