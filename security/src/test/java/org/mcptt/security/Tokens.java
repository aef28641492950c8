package org.mcptt.security;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.JWKGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.mcptt.protocol.Identity;

/** An identity server's keys and tokens. */
final class Tokens {
    static final String ISSUER = "https://idms.example.org";
    static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
    static final TokenVerifier.Result ALICE = new TokenVerifier.Valid(Identity.of("sip:alice@mcptt.example.org"));
    static final JWK RSA = generate(new RSAKeyGenerator(2048).keyID("rsa"));
    static final JWK EC = generate(new ECKeyGenerator(Curve.P_256).keyID("ec"));

    private Tokens() {}

    static JWK generate(JWKGenerator<? extends JWK> generator) {
        try {
            return generator.generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    static String jwks(JWK... keys) {
        return new JWKSet(List.of(keys)).toString(false);
    }

    static Map<String, Object> claims() {
        return new HashMap<>(Map.of(
                "iss",
                ISSUER,
                "exp",
                NOW.plusSeconds(3600).getEpochSecond(),
                "scope",
                "openid 3gpp:mc:ptt_service",
                "mcptt_id",
                "sip:alice@mcptt.example.org"));
    }

    static String sign(JWK key) {
        return sign(key, key == RSA ? JWSAlgorithm.RS256 : JWSAlgorithm.ES256, key.getKeyID(), claims());
    }

    static String sign(JWK key, JWSAlgorithm algorithm, String keyId, Map<String, Object> claims) {
        JWSObject token =
                new JWSObject(new JWSHeader.Builder(algorithm).keyID(keyId).build(), new Payload(claims));
        try {
            token.sign(new DefaultJWSSignerFactory().createJWSSigner(key, algorithm));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return token.serialize();
    }

    static TokenVerifier.Result check(TokenVerifier verifier, String token) {
        return verifier.verify(token)
                .toCompletableFuture()
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    /** Why the token is refused; fails the test if it is not. */
    static String refusal(TokenVerifier verifier, String token) {
        TokenVerifier.Result result = check(verifier, token);
        assertThat(result).isInstanceOf(TokenVerifier.Invalid.class);
        return ((TokenVerifier.Invalid) result).reason();
    }
}
