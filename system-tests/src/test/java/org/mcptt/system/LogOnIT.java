package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.info.SessionType.CHAT;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.DISPATCHER;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.LIMITED;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Requests;
import org.mcptt.lab.radio.Subscription;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.Messages;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.SipMessage;

/** Service authorisation and settings (TS 24.379 7.3). */
class LogOnIT extends SystemTest {
    @Test
    void aClientIsUnknownUntilItHasRegistered() {
        Radio alice = radio(ALICE);
        assertUnknown(alice);

        alice.register();

        assertResponse(alice.send(alice.requests().affiliation(List.of(FIRE))), 200);
    }

    @Test
    void aPublishWithATokenLogsOnWithNoRegister() {
        Radio alice = radio(ALICE);
        Radio bob = ready(BOB, FIRE);

        SipMessage response = alice.publishAuthorisation();

        assertThat(response.headers().expires()).hasValue(4_294_967_295L);
        assertThat(Messages.header(response, "SIP-ETag")).doesNotContain("\"");
        List<Call> legs = groupCall(FIRE, alice.affiliate(FIRE), bob);
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void settingsWithNeitherATokenNorABindingAreRefused() {
        Radio alice = radio(ALICE);

        assertResponse(alice.send(alice.requests().settings(AnswerMode.AUTOMATIC)), 404);
    }

    static Stream<Arguments> badTokens() {
        IdentityServer identities = TestServer.IDENTITIES;
        Date anHourAgo = Date.from(Instant.now().minus(Duration.ofHours(1)));
        String[] alices = identities.token(ALICE).split("\\.");
        String[] bobs = identities.token(BOB).split("\\.");
        String none = Base64.getUrlEncoder().withoutPadding().encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));
        return Stream.of(
                        Map.entry("expired", identities.token(ALICE, claims -> claims.expirationTime(anHourAgo))),
                        Map.entry("no expiry", identities.token(ALICE, claims -> claims.expirationTime(null))),
                        Map.entry("other issuer", identities.token(ALICE, claims -> claims.issuer("other"))),
                        Map.entry("no scope", identities.token(ALICE, claims -> claims.claim("scope", "openid"))),
                        Map.entry("no MCPTT ID", identities.token(ALICE, claims -> claims.claim("mcptt_id", null))),
                        Map.entry("unknown user", identities.token(UNKNOWN)),
                        Map.entry("other key", new IdentityServer().token(ALICE)),
                        Map.entry("changed claims", bobs[0] + "." + alices[1] + "." + bobs[2]),
                        Map.entry("unsigned", none + "." + alices[1] + "."),
                        Map.entry("not a JWT", "letmein"))
                .map(token -> Arguments.argumentSet(token.getKey(), token.getValue()));
    }

    @ParameterizedTest(name = "{argumentSetName}")
    @MethodSource("badTokens")
    void aBadTokenBindsNothing(String token) {
        Radio alice = radio(ALICE);

        assertResponse(alice.send(alice.requests().authorisation(token)), 403, 101);
        assertUnknown(alice);

        // The core is told nothing that it must act on, so only the effect is checked.
        alice.send(alice.requests().register(token, Requests.REGISTRATION_SECONDS));
        assertUnknown(alice);
        assertThat(server().output()).doesNotContain(token);
    }

    @Test
    void anIdentityAssertedByAnUntrustedSourceIsNotBelieved() {
        Radio alice = ready(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);
        Radio other = lab.radio(RadioOptions.of(ALICE)
                .named("other")
                .at(Loopback.address(2))
                .publicIdentity(alice.publicIdentity())
                .clientId(alice.clientId()));

        assertThat(dial(other, FIRE).response().status()).isIn(403, 404);
        assertThat(other.send(other.requests().affiliation(List.of())).status()).isIn(403, 404);
        other.send(other.requests().register("", 0));

        assertThat(bob.invitations()).isEmpty();
        List<Call> legs = groupCall(FIRE, bob, alice);
        assertHeard(legs.get(0), legs.get(1));
    }

    @Test
    void aDirectClientIsKnownByItsAddressAndNotByItsHeaders() {
        InetAddress untrusted = Loopback.address(2);
        Radio alice = ready(RadioOptions.of(ALICE).direct().at(untrusted), STATION);
        Radio other = lab.radio(RadioOptions.of(ALICE)
                .named("other")
                .direct()
                .at(untrusted)
                .publicIdentity(alice.publicIdentity())
                .clientId(alice.clientId()));

        SipMessage response =
                other.dial(other.requests().groupCall(CHAT, STATION), Key.UP).response();

        assertThat(response.status()).isIn(403, 404);
        assertThat(alice.join(STATION).isUp()).isTrue();
    }

    @Test
    void eachClientOfAUserIsInvitedAndLogsOffByItself() {
        Radio alice = ready(ALICE, FIRE);
        Radio handheld = ready(RadioOptions.of(BOB).named("handheld"), FIRE);
        Radio vehicle = lab.radio(RadioOptions.of(BOB).named("vehicle"));
        vehicle.register();
        McpttInfo info = McpttInfo.in(vehicle.publishAuthorisation().bodies()).orElse(McpttInfo.EMPTY);
        assertThat(info.is(Parameter.MULTIPLE_DEVICES_IND)).isTrue();

        List<Call> legs = groupCall(FIRE, alice, handheld, vehicle.affiliate(FIRE));
        assertHeard(legs.get(0), legs.get(1), legs.get(2));

        handheld.removeSettings();
        assertThat(legs.get(1).awaitEnd()).isEqualTo("BYE");
        assertHeard(legs.get(0), legs.get(2));
    }

    @Test
    void aClientBeyondTheUsersLimitIsRefused() {
        ready(LIMITED);
        Radio second = lab.radio(RadioOptions.of(LIMITED).named("second"));

        assertResponse(second.send(second.requests().authorisation(TestServer.IDENTITIES.token(LIMITED))), 486, 164);
    }

    @Test
    void removingTheSettingsLogsOffAndEndsTheAffiliations() {
        Radio alice = ready(ALICE, FIRE);
        Subscription status = watchAffiliations(alice);

        alice.removeSettings();

        status.awaitAffiliations(alice.clientId(), Set.of());
        assertUnknown(alice);
    }

    @Test
    void deregisteringLogsOffAndEndsTheAffiliations() {
        Radio alice = ready(ALICE, FIRE);
        Subscription status = watchAffiliations(alice);

        alice.deregister();

        status.awaitAffiliations(alice.clientId(), Set.of());
        assertUnknown(alice);
    }

    @Test
    void aRegistrationThatIsNotRefreshedExpires() {
        Radio alice = radio(ALICE);

        assertResponse(alice.send(alice.requests().register(TestServer.IDENTITIES.token(ALICE), 3)), 200);

        assertResponse(alice.send(alice.requests().affiliation(List.of(FIRE))), 200);
        eventually(() -> assertUnknown(alice));
    }

    @Test
    void deregisteringAnUnknownIdentityIsHarmless() {
        Radio alice = radio(ALICE);

        assertResponse(alice.send(alice.requests().register("", 0)), 200);
    }

    @Test
    void registeringAgainLeavesACallAlone() {
        Radio bob = ready(BOB, FIRE);
        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), bob);

        bob.register();

        assertHeard(legs.get(0), legs.get(1));
        assertThat(legs.get(1).isUp()).isTrue();
    }

    @Test
    void aClientThatHasPublishedNoAnswerModeIsNotInvited() {
        Radio bob = radio(BOB);
        bob.register();
        bob.affiliate(FIRE);

        List<Call> legs = groupCall(FIRE, ready(ALICE, FIRE), ready(CAROL, FIRE));

        assertHeard(legs.get(0), legs.get(1));
        assertThat(bob.invitations()).isEmpty();
    }

    private Subscription watchAffiliations(Radio radio) {
        Radio dispatcher = ready(DISPATCHER);
        Subscription status = dispatcher
                .subscribe(dispatcher.requests().affiliationStatus(radio.user()))
                .requireAccepted();
        status.awaitAffiliations(radio.clientId(), Set.of(FIRE));
        return status;
    }

    private static void assertUnknown(Radio radio) {
        assertResponse(dial(radio, UNKNOWN).response(), 404, 141);
    }
}
