package org.mcptt.security;

import com.nimbusds.jwt.JWTClaimsSet;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.security.TokenVerifier.Invalid;
import org.mcptt.security.TokenVerifier.Result;
import org.mcptt.security.TokenVerifier.Valid;

/**
 * What the claims of an access token must say (TS 33.180 annex B).
 *
 * @param issuer null to accept any that the keys vouch for
 */
record ClaimRules(@Nullable String issuer) {
    private static final String SCOPE = "3gpp:mc:ptt_service";
    /** A token is used the moment it is issued, by a server whose clock may be a little ahead. */
    private static final Duration NOT_BEFORE_LEEWAY = Duration.ofSeconds(30);

    /** The signature has been found good, so a refusal can name its user. */
    Result check(JWTClaimsSet claims, Instant now) {
        Result result = judge(claims, now);
        return result instanceof Invalid invalid && claims.getClaim("mcptt_id") instanceof String id
                ? new Invalid(invalid.reason(), Identity.tryParse(id).orElse(null))
                : result;
    }

    private Result judge(JWTClaimsSet claims, Instant now) {
        if (claims.getIssuer() == null) {
            return new Invalid("the token has no iss");
        }
        if (issuer != null && !issuer.equals(claims.getIssuer())) {
            return new Invalid("the token's iss is " + Printable.of(claims.getIssuer()) + ", not " + issuer);
        }
        if (claims.getExpirationTime() == null) {
            return new Invalid("the token has no exp");
        }
        Instant expiry = claims.getExpirationTime().toInstant();
        if (!now.isBefore(expiry)) {
            return new Invalid("the token expired at " + expiry);
        }
        if (claims.getNotBeforeTime() != null
                && claims.getNotBeforeTime().toInstant().isAfter(now.plus(NOT_BEFORE_LEEWAY))) {
            return new Invalid(
                    "the token is not valid before " + claims.getNotBeforeTime().toInstant());
        }
        if (!grantsService(claims.getClaim("scope"))) {
            return new Invalid("the token's scope lacks " + SCOPE);
        }
        if (!(claims.getClaim("mcptt_id") instanceof String id)) {
            return new Invalid("the token has no mcptt_id");
        }
        return Identity.tryParse(id)
                .<Result>map(Valid::new)
                .orElseGet(() -> new Invalid("the token's mcptt_id is not a sip: or tel: URI: " + Printable.of(id)));
    }

    private static boolean grantsService(@Nullable Object scope) {
        if (scope instanceof List<?> scopes) {
            return scopes.stream().anyMatch(item -> item instanceof String && grantsService(item));
        }
        return scope instanceof String text && Arrays.asList(text.split("\\s+")).contains(SCOPE);
    }
}
