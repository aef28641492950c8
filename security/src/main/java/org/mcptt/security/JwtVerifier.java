package org.mcptt.security;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Printable;
import org.mcptt.security.TokenVerifier.Invalid;
import org.mcptt.security.TokenVerifier.Result;

/** Checks signed JWTs against the identity server's keys. */
public final class JwtVerifier implements TokenVerifier, AutoCloseable {
    static final int MAX_TOKEN_LENGTH = 16_384;
    static final int MAX_PENDING = 10_000;

    private static final int THREADS = 2;

    private final @Nullable KeyCache cache;
    private final ClaimRules rules;
    private final InstantSource clock;
    private final ExecutorService pool = Executors.newFixedThreadPool(THREADS, new DaemonThreads("mcptt-token"));
    /** Bounds the pool's queue together with the checks that wait for keys. */
    private final Semaphore pending = new Semaphore(MAX_PENDING);

    /**
     * A file is read now. A URL is fetched in the background, so the server starts while the identity server is down.
     *
     * @param jwks the file or URL of the keys; with none, no token is accepted
     * @param issuer the iss that tokens must have; with none, any
     * @throws IllegalArgumentException with one line for the operator, for an unusable file or a malformed URL
     */
    public JwtVerifier(@Nullable String jwks, @Nullable String issuer, InstantSource clock) {
        this.cache = jwks == null || jwks.isBlank() ? null : new KeyCache(new KeySource(jwks.strip()), clock);
        this.rules = new ClaimRules(issuer == null || issuer.isBlank() ? null : issuer.strip());
        this.clock = clock;
    }

    @Override
    public CompletionStage<Result> verify(String token) {
        KeyCache keys = cache;
        if (keys == null) {
            return invalid("auth.jwks is not set, so no token is accepted");
        }
        if (token.length() > MAX_TOKEN_LENGTH) {
            return invalid("the token is longer than " + MAX_TOKEN_LENGTH + " characters");
        }
        if (!pending.tryAcquire()) {
            return CompletableFuture.failedFuture(
                    new RejectedExecutionException(MAX_PENDING + " tokens are already waiting to be checked"));
        }
        try {
            return CompletableFuture.completedFuture(token)
                    .thenComposeAsync(text -> check(text, keys), pool)
                    .whenComplete((result, e) -> pending.release());
        } catch (RejectedExecutionException e) {
            pending.release();
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public Optional<KeyState> keys() {
        return Optional.ofNullable(cache).map(KeyCache::state);
    }

    private CompletionStage<Result> check(String text, KeyCache keys) {
        SignedJWT token;
        try {
            token = SignedJWT.parse(text.strip());
        } catch (ParseException | RuntimeException e) {
            // Nimbus lets the latter out for some shapes, such as a header that is null.
            return invalid("the token is not a signed JWT");
        }
        JWSAlgorithm algorithm = token.getHeader().getAlgorithm();
        if (!JWSAlgorithm.Family.RSA.contains(algorithm) && !JWSAlgorithm.Family.EC.contains(algorithm)) {
            return invalid("the token's algorithm " + Printable.of(algorithm.getName()) + " is not accepted");
        }
        List<SigningKey> tried = keys.keys();
        if (isSigned(token, tried)) {
            return CompletableFuture.completedFuture(claims(token));
        }
        return keys.refresh().thenApplyAsync(loaded -> checkAgain(token, tried, keys.keys(), loaded), pool);
    }

    private Result checkAgain(SignedJWT token, List<SigningKey> tried, List<SigningKey> fresh, boolean loaded) {
        if (!fresh.equals(tried) && isSigned(token, fresh)) {
            return claims(token);
        }
        if (!loaded && fresh.stream().noneMatch(key -> key.fits(token.getHeader()))) {
            throw new IllegalStateException("the token's key is not known, and auth.jwks cannot be loaded");
        }
        String keyId = token.getHeader().getKeyID();
        return new Invalid("no key of auth.jwks verifies the token's signature"
                + (keyId == null ? "" : " (kid " + Printable.of(keyId) + ")"));
    }

    private static boolean isSigned(SignedJWT token, List<SigningKey> keys) {
        return keys.stream().anyMatch(key -> key.signed(token));
    }

    private Result claims(SignedJWT token) {
        try {
            return rules.check(token.getJWTClaimsSet(), clock.instant());
        } catch (ParseException | RuntimeException e) {
            return new Invalid("the token's claims are malformed: " + Printable.of(String.valueOf(e.getMessage())));
        }
    }

    private static CompletionStage<Result> invalid(String reason) {
        return CompletableFuture.completedFuture(new Invalid(reason));
    }

    @Override
    public void close() {
        pool.shutdown();
        if (cache != null) {
            cache.close();
        }
    }
}
