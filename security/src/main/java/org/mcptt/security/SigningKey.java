package org.mcptt.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.time.Instant;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.protocol.Printable;

/** A public key of the identity server. */
record SigningKey(JWK key, JWSVerifier verifier) {
    /** RFC 7518 3.3. */
    static final int MIN_RSA_BITS = 2048;

    /** Empty for a key that is malformed, symmetric, too short, meant for encryption or on an unknown curve. */
    static Optional<SigningKey> of(Map<String, Object> json) {
        try {
            JWK key = JWK.parse(json);
            if (key.getKeyUse() != null && !key.getKeyUse().equals(KeyUse.SIGNATURE)) {
                return Optional.empty();
            }
            if (key instanceof RSAKey rsa && rsa.size() >= MIN_RSA_BITS) {
                return Optional.of(new SigningKey(rsa.toPublicJWK(), new RSASSAVerifier(rsa)));
            }
            if (key instanceof ECKey ec) {
                return Optional.of(new SigningKey(ec.toPublicJWK(), new ECDSAVerifier(ec)));
            }
            return Optional.empty();
        } catch (ParseException | JOSEException e) {
            return Optional.empty();
        }
    }

    KeyState.Known known() {
        Stream<Instant> ends = Stream.ofNullable(key.getParsedX509CertChain())
                .flatMap(List::stream)
                .map(certificate -> certificate.getNotAfter().toInstant());
        return new KeyState.Known(
                Printable.of(Objects.requireNonNullElse(
                        key.getKeyID(), key.getKeyType().getValue())),
                Stream.concat(ends, Stream.ofNullable(key.getExpirationTime()).map(Date::toInstant))
                        .min(Comparator.naturalOrder()));
    }

    boolean signed(SignedJWT token) {
        try {
            return fits(token.getHeader()) && token.verify(verifier);
        } catch (JOSEException e) {
            return false;
        }
    }

    boolean fits(JWSHeader header) {
        return verifier.supportedJWSAlgorithms().contains(header.getAlgorithm())
                && (key.getAlgorithm() == null || key.getAlgorithm().equals(header.getAlgorithm()))
                && (key.getKeyID() == null
                        || header.getKeyID() == null
                        || key.getKeyID().equals(header.getKeyID()));
    }
}
