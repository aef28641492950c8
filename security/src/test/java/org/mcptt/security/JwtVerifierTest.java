package org.mcptt.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.security.Tokens.ALICE;
import static org.mcptt.security.Tokens.EC;
import static org.mcptt.security.Tokens.ISSUER;
import static org.mcptt.security.Tokens.NOW;
import static org.mcptt.security.Tokens.RSA;
import static org.mcptt.security.Tokens.check;
import static org.mcptt.security.Tokens.claims;
import static org.mcptt.security.Tokens.refusal;
import static org.mcptt.security.Tokens.sign;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JwtVerifierTest {
    private static final JWK SECRET = Tokens.generate(new OctetSequenceKeyGenerator(256).keyID("secret"));
    private static final InstantSource CLOCK = InstantSource.fixed(NOW);

    private Path file;
    private JwtVerifier verifier;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("jwks.json"), Tokens.jwks(RSA, EC, SECRET));
        verifier = new JwtVerifier(file.toString(), ISSUER, CLOCK);
    }

    @AfterEach
    void stop() {
        verifier.close();
    }

    private static String with(String claim, Object value) {
        Map<String, Object> claims = claims();
        claims.compute(claim, (name, old) -> value);
        return sign(RSA, JWSAlgorithm.RS256, "rsa", claims);
    }

    @Test
    void acceptsTokensAsIdentityServersMakeThem() {
        assertThat(List.of(
                        sign(RSA),
                        sign(EC),
                        "\n  " + sign(RSA) + "\n",
                        sign(RSA, JWSAlgorithm.PS384, null, claims()),
                        with("scope", List.of("openid", "3gpp:mc:ptt_service")),
                        with("nbf", NOW.getEpochSecond() + 30),
                        with("mcptt_id", "SIP:alice@MCPTT.example.org")))
                .allSatisfy(token -> assertThat(check(verifier, token)).isEqualTo(ALICE));
    }

    static Stream<Arguments> badClaims() {
        return Stream.of(
                Arguments.of("iss", null, "no iss"),
                Arguments.of("iss", "other\nline", "iss is other line, not " + ISSUER),
                Arguments.of("exp", null, "no exp"),
                Arguments.of("exp", NOW.getEpochSecond(), "expired at " + NOW),
                Arguments.of("exp", "tomorrow", "malformed"),
                Arguments.of("nbf", NOW.getEpochSecond() + 31, "not valid before"),
                Arguments.of("scope", null, "scope lacks"),
                Arguments.of("scope", "3gpp:mc:ptt_service_x", "scope lacks"),
                Arguments.of("scope", List.of(7, "openid"), "scope lacks"),
                Arguments.of("mcptt_id", null, "no mcptt_id"),
                Arguments.of("mcptt_id", 7, "no mcptt_id"),
                Arguments.of("mcptt_id", "alice", "not a sip: or tel: URI"));
    }

    @ParameterizedTest
    @MethodSource("badClaims")
    void refusesABadClaim(String claim, Object value, String reason) {
        assertThat(refusal(verifier, with(claim, value))).contains(reason);
    }

    @Test
    void refusesWhatTheIdentityServersPrivateKeyDidNotSign() {
        String[] parts = sign(RSA).split("\\.");
        String otherClaims = with("mcptt_id", "sip:bob@mcptt.example.org").split("\\.")[1];

        assertThat(refusal(verifier, parts[0] + "." + otherClaims + "." + parts[2]))
                .contains("no key");
        assertThat(refusal(verifier, sign(Tokens.generate(new ECKeyGenerator(Curve.P_256).keyID("ec")))))
                .contains("no key");
        assertThat(refusal(verifier, sign(SECRET, JWSAlgorithm.HS256, "secret", claims())))
                .contains("HS256 is not accepted");
        assertThat(refusal(verifier, new PlainObject(new Payload(claims())).serialize()))
                .contains("not a signed JWT");
        assertThat(refusal(verifier, with("padding", "x".repeat(JwtVerifier.MAX_TOKEN_LENGTH))))
                .contains("longer than");
    }

    @Test
    void withNoKeysNoTokenIsAccepted() {
        try (JwtVerifier keyless = new JwtVerifier(null, ISSUER, CLOCK)) {
            assertThat(refusal(keyless, sign(RSA))).contains("auth.jwks is not set");
        }
    }

    @Test
    void withNoIssuerTheKeysAloneDecide() {
        try (JwtVerifier any = new JwtVerifier(file.toUri().toString(), null, CLOCK)) {
            assertThat(check(any, with("iss", "other"))).isEqualTo(ALICE);
        }
    }

    @Test
    void aClosedVerifierDoesNotCallAGoodTokenBad() {
        verifier.close();

        assertThatThrownBy(() -> check(verifier, sign(RSA))).hasCauseInstanceOf(RejectedExecutionException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "[]", "{\"alg\": null}", "{\"alg\": \"RS256\", \"crit\": [null], \"x5c\": [7]}"})
    void aHeaderOfAnOddShapeMakesTheTokenInvalid(String header) {
        assertThat(refusal(verifier, Base64URL.encode(header) + ".e30.eA")).contains("not a signed JWT");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"kty\": \"EC\", \"crv\": \"BP-256\", \"x\": \"AQ\", \"y\": \"AQ\"}",
                "{\"kty\": \"RSA\", \"e\": \"AQAB\"}",
                "{\"kty\": \"AKP\"}"
            })
    void aKeyThatIsNotUnderstoodDoesNotSpoilTheOthers(String odd) throws IOException {
        Files.writeString(file, "{\"keys\": [" + odd + ", " + EC.toPublicJWK() + "]}");

        try (JwtVerifier mixed = new JwtVerifier(file.toString(), ISSUER, CLOCK)) {
            assertThat(check(mixed, sign(EC))).isEqualTo(ALICE);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsAFileWithAByteOrderMark(Charset charset) throws IOException {
        Files.writeString(file, Character.toString(0xfeff) + Tokens.jwks(EC), charset);

        try (JwtVerifier marked = new JwtVerifier(file.toString(), ISSUER, CLOCK)) {
            assertThat(check(marked, sign(EC))).isEqualTo(ALICE);
        }
    }

    static Stream<Arguments> badFiles() {
        return Stream.of(
                Arguments.of("", "not a JSON Web Key Set"),
                Arguments.of("null", "not a JSON Web Key Set"),
                Arguments.of("-----BEGIN PUBLIC KEY-----\n", "not a JSON Web Key Set"),
                Arguments.of("{\"keys\": [null]}", "not a JSON Web Key Set"),
                Arguments.of(" ".repeat(2 << 20), "larger than 1 MiB"),
                Arguments.of(
                        Tokens.jwks(
                                SECRET,
                                Tokens.generate(new RSAKeyGenerator(1024, true)),
                                Tokens.generate(new ECKeyGenerator(Curve.P_256).keyUse(KeyUse.ENCRYPTION))),
                        "holds no signing key"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("badFiles")
    void aBadFileStopsTheStartWithOneLine(String text, String cause) throws IOException {
        Files.writeString(file, text);

        assertThatThrownBy(() -> new JwtVerifier(file.toString(), ISSUER, CLOCK))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("auth.jwks: " + file + ": " + cause)
                .hasMessageNotContaining("\n");
    }

    @Test
    void soDoesAMissingFileOrAMalformedUrl() {
        assertThatThrownBy(() -> new JwtVerifier(file + ".gone", ISSUER, CLOCK))
                .hasMessageEndingWith(".gone: no such file");
        assertThatThrownBy(() -> new JwtVerifier("https://", ISSUER, CLOCK))
                .hasMessage("auth.jwks: https://: not a valid URL");
    }

    @Test
    void aRefusalNamesItsUserOnlyIfTheSignatureWasGood(@TempDir Path keys) throws IOException {
        Path file = Files.writeString(keys.resolve("jwks.json"), Tokens.jwks(Tokens.RSA));
        try (JwtVerifier late = new JwtVerifier(file.toString(), null, () -> Tokens.NOW.plusSeconds(7200))) {
            assertThat(((TokenVerifier.Invalid) Tokens.check(late, Tokens.sign(Tokens.RSA))).user())
                    .hasToString("sip:alice@mcptt.example.org");
            assertThat(((TokenVerifier.Invalid) Tokens.check(late, Tokens.sign(Tokens.EC))).user())
                    .isNull();
        }
    }
}
