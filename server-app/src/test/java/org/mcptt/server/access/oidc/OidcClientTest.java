package org.mcptt.server.access.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Role;
import org.mcptt.server.access.Secrets;
import org.mcptt.server.access.oidc.OidcException.Reason;
import org.mcptt.testing.OpenIdProvider;
import org.mcptt.testing.OpenIdProvider.Fault;

class OidcClientTest {
    private static final Claims CLAIMS =
            new Claims("preferred_username", "realm_access.roles", List.of("wall"), List.of("noc"), List.of("chiefs"));

    private final String secret = Secrets.random();
    private Instant now = Instant.now();
    private OpenIdProvider provider;
    private OidcClient client;

    @BeforeEach
    void start() throws IOException {
        provider = new OpenIdProvider();
        provider.vouchFor(person(Map.of()));
        client = client(OpenIdProvider.SECRET, Optional.of("mcptt-api"), Duration.ofSeconds(30));
    }

    @AfterEach
    void stop() {
        provider.close();
    }

    private OidcClient client(String clientSecret, Optional<String> audience, Duration timeout) {
        return new OidcClient(
                new OidcOptions(
                        provider.issuer(),
                        OpenIdProvider.CLIENT,
                        clientSecret,
                        URI.create("http://127.0.0.1/oidc/callback"),
                        List.of("profile"),
                        audience,
                        CLAIMS),
                () -> now,
                timeout);
    }

    private static Map<String, Object> person(Map<String, ?> more) {
        Map<String, Object> claims = new HashMap<>(Map.of(
                "preferred_username", "alice", "realm_access", Map.of("roles", List.of("staff", "wall", "noc"))));
        claims.putAll(more);
        return claims;
    }

    private Map<String, String> visitProvider() {
        return new HashMap<>(
                OpenIdProvider.form(provider.authorise(client.begin(secret)).getRawQuery()));
    }

    private Grant signIn() {
        return client.finish(secret, visitProvider());
    }

    private static void assertRefused(ThrowingCallable step, Reason reason, String cause) {
        assertThatThrownBy(step)
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        OidcException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    @Test
    void theHighestRoleOfANestedClaimCounts() {
        assertThat(signIn()).extracting(Grant::name, Grant::role).containsExactly("oidc:alice", Role.OPERATOR);
    }

    static Stream<Arguments> badClaims() {
        return Stream.of(
                arguments(Map.of("iss", "http://127.0.0.1/other"), Reason.INVALID_TOKEN, "issuer"),
                arguments(Map.of("aud", "another-client"), Reason.INVALID_TOKEN, "audience"),
                arguments(Map.of("nonce", "of another sign-in"), Reason.INVALID_TOKEN, "nonce"),
                arguments(Map.of("exp", 1_000_000), Reason.INVALID_TOKEN, "Expired"),
                arguments(
                        Map.of("realm_access", Map.of("roles", List.of("staff", "NOC"))), Reason.NO_ROLE, "oidc:alice"),
                arguments(Map.of("realm_access", "noc"), Reason.NO_ROLE, "realm_access.roles"));
    }

    @ParameterizedTest
    @MethodSource("badClaims")
    void anIdTokenIsRefusedForItsClaims(Map<String, ?> claims, Reason reason, String cause) {
        provider.vouchFor(person(claims));

        assertRefused(this::signIn, reason, cause);
    }

    @ParameterizedTest
    @CsvSource({
        "FORGED, INVALID_TOKEN, signature",
        "UNSIGNED, INVALID_TOKEN, not a signed JWT",
        "NO_ID_TOKEN, INVALID_TOKEN, not a signed JWT",
        "GARBAGE, INVALID_TOKEN, cannot be read",
        "FAILS, PROVIDER_UNAVAILABLE, status 503",
        "HUGE_ANSWER, PROVIDER_UNAVAILABLE, larger than 256 KiB"
    })
    void aFaultOfTheTokenEndpointLetsNobodyIn(Fault fault, Reason reason, String cause) {
        Map<String, String> answer = visitProvider();
        provider.show(fault);

        assertRefused(() -> client.finish(secret, answer), reason, cause);
    }

    @ParameterizedTest
    @CsvSource({
        "FAILS, status 503",
        "GARBAGE, cannot be read",
        "HUGE_ANSWER, larger than 256 KiB",
        "OTHER_ISSUER, its issuer is",
        "CLEAR_TEXT_ENDPOINT, not an https URL"
    })
    void aFaultOfDiscoveryIsNamedAndTriedAgainAfterAPause(Fault fault, String cause) {
        provider.show(fault);
        assertRefused(this::signIn, Reason.PROVIDER_UNAVAILABLE, cause);

        provider.show(Fault.NONE);
        assertRefused(this::signIn, Reason.PROVIDER_UNAVAILABLE, cause);
        assertThat(provider.requests()).isEqualTo(1);

        now = now.plus(Discovery.PAUSE);
        assertThat(signIn().role()).isEqualTo(Role.OPERATOR);
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        provider.show(Fault.NEVER_FINISHES);
        client = client(OpenIdProvider.SECRET, Optional.empty(), Duration.ofMillis(300));

        assertRefused(this::signIn, Reason.PROVIDER_UNAVAILABLE, "no whole answer");
    }

    @Test
    void onlyTheBrowserThatBeganCanFinishAndOnlyOnce() {
        Map<String, String> answer = visitProvider();
        String other = Secrets.random();
        String otherState =
                OpenIdProvider.form(client.begin(other).getRawQuery()).get("state");

        assertRefused(() -> client.finish(other, answer), Reason.EXPIRED, "did not begin");
        assertRefused(() -> client.finish("", answer), Reason.EXPIRED, "did not begin");
        assertThat(client.finish(secret, answer).name()).isEqualTo("oidc:alice");
        assertRefused(() -> client.finish(secret, answer), Reason.DENIED, "invalid_grant");
        // A stolen code, with the thief's own state: PKCE stops it.
        assertRefused(
                () -> client.finish(
                        other,
                        Map.of("state", otherState, "code", visitProvider().get("code"))),
                Reason.DENIED,
                "invalid_grant");
    }

    @ParameterizedTest
    @CsvSource({
        "error, access_denied, DENIED, access_denied",
        "iss, http://127.0.0.1/other, INVALID_TOKEN, another issuer",
        "code, '', DENIED, nothing"
    })
    void anAnswerThatIsNoSuccessIsRefused(String key, String value, Reason reason, String cause) {
        Map<String, String> answer = visitProvider();
        answer.put(key, value);

        assertRefused(() -> client.finish(secret, answer), reason, cause);
    }

    @Test
    void aWrongClientSecretIsNamed() {
        client = client("wrong", Optional.empty(), Duration.ofSeconds(30));

        assertRefused(this::signIn, Reason.DENIED, "invalid_client");
    }

    @Test
    void aNewKeyIsFetchedAndTheOldOnesServeWhileTheProviderIsAway() {
        signIn();
        provider.changeKey();
        now = now.plus(Discovery.PAUSE);
        assertThat(signIn().role()).isEqualTo(Role.OPERATOR);

        String token = provider.token(person(Map.of("aud", "mcptt-api")));
        provider.close();
        now = now.plus(Discovery.FRESH);
        assertThat(client.grantOf(token).role()).isEqualTo(Role.OPERATOR);
    }

    @Test
    void aBearerTokenNeedsTheAudienceOfTheApiAndLastsUntilItExpires() {
        String token = provider.token(person(Map.of("aud", List.of("account", "mcptt-api"))));
        Grant grant = client.grantOf(token);

        assertThat(grant.lasting().getAsBoolean()).isTrue();
        now = now.plus(Duration.ofHours(1));
        assertThat(grant.lasting().getAsBoolean()).isFalse();
        assertRefused(() -> client.grantOf(provider.token(person(Map.of()))), Reason.INVALID_TOKEN, "aud");
        assertRefused(
                () -> client.grantOf(provider.token(person(Map.of("aud", "mcptt-api", "iss", "x")))),
                Reason.INVALID_TOKEN,
                "iss");
        assertRefused(
                () -> client.grantOf(provider.token(person(Map.of("aud", "mcptt-api", "exp", 1_000_000)))),
                Reason.INVALID_TOKEN,
                "Expired");
        assertRefused(
                () -> client("", Optional.empty(), Duration.ZERO).grantOf(token), Reason.NOT_CONFIGURED, "audience");
        provider.show(Fault.FORGED);
        assertRefused(
                () -> client.grantOf(provider.token(person(Map.of("aud", "mcptt-api")))),
                Reason.INVALID_TOKEN,
                "signature");
    }

    @Test
    void noChangeToABearerTokenPasses() {
        String token = provider.token(person(Map.of("aud", "mcptt-api")));
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            int at = random.nextInt(token.lastIndexOf('.'));
            String changed = token.substring(0, at)
                    + List.of("", "..", "AA", "{{").get(random.nextInt(4))
                    + token.substring(at + 1);
            assertRefused(() -> client.grantOf(changed), Reason.INVALID_TOKEN, "");
        }
        assertThat(provider.requests()).as("discovery and the keys").isEqualTo(2);
    }

    @Test
    void aClaimMayBeOneTextAndHaveDotsInItsName() {
        Claims claims = new Claims("name", "https://example.org/app.role", List.of(), List.of(), List.of("chiefs"));

        assertThat(claims.role(Map.of("https://example.org/app.role", "chiefs")))
                .contains(Role.ADMINISTRATOR);
        assertThat(claims.role(Map.of("https://example.org/app", Map.of("role", List.of(1, "chiefs")))))
                .contains(Role.ADMINISTRATOR);
        assertThat(claims.role(Map.of())).isEmpty();
        assertThat(claims.name(Map.of("sub", "248", "name", 7))).isEqualTo("oidc:248");
        assertThat(claims.name(Map.of("name", "admin\nx"))).isEqualTo("oidc:admin x");
    }
}
