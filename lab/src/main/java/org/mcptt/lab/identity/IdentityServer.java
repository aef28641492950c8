package org.mcptt.lab.identity;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.function.UnaryOperator;
import org.mcptt.lab.net.LabException;
import org.mcptt.protocol.Identity;

/** Stands in for the identity management server. Its private key is new each time, and stays in memory. */
public final class IdentityServer {
    public static final String ISSUER = "https://idms.mcptt.example.org";

    private static final Duration TOKEN_LIFETIME = Duration.ofHours(12);

    private final RSAKey key;

    public IdentityServer() {
        try {
            key = new RSAKeyGenerator(RSAKeyGenerator.MIN_KEY_SIZE_BITS)
                    .keyID("lab")
                    .keyUse(KeyUse.SIGNATURE)
                    .algorithm(JWSAlgorithm.RS256)
                    .generate();
        } catch (JOSEException e) {
            throw new LabException("cannot make an RSA key", e);
        }
    }

    /** The public key, as the content of the server's {@code auth.jwks} file. */
    public String jwks() {
        return new JWKSet(key.toPublicJWK()).toString();
    }

    /** A valid access token. */
    public String token(Identity user) {
        return token(user, claims -> claims);
    }

    /** A properly signed token whose claims a script has changed. */
    public String token(Identity user, UnaryOperator<JWTClaimsSet.Builder> change) {
        JWTClaimsSet.Builder claims = new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .expirationTime(Date.from(Instant.now().plus(TOKEN_LIFETIME)))
                .claim("mcptt_id", user.toString())
                .claim("scope", "openid 3gpp:mc:ptt_service")
                .claim("client_id", "mcptt-lab");
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(),
                change.apply(claims).build());
        try {
            token.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new LabException("cannot sign a token", e);
        }
        return token.serialize();
    }
}
