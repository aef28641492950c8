package org.mcptt.server.access.oidc;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.settings.OidcChecks;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The provider's endpoints and keys (OpenID Connect Discovery 1.0), fetched when first needed. One thread fetches, at most
 * once in {@link #PAUSE}, and only those who lack a key wait for it, briefly. What was fetched before serves while the provider is away.
 */
final class Discovery {
    static final Duration FRESH = Duration.ofMinutes(15);
    static final Duration PAUSE = Duration.ofSeconds(10);
    private static final Duration WAIT = Duration.ofSeconds(2);
    private static final int MAX_WAITING = 2;
    private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);

    record Known(OIDCProviderMetadata metadata, JWKSet keys, Instant fetched) {}

    private final String issuer;
    private final ProviderHttp http;
    private final InstantSource clock;
    private final ReentrantLock fetching = new ReentrantLock();
    private Instant nextAttempt = Instant.MIN;
    private volatile @Nullable Known known;
    private volatile String failure = "the provider has yet to answer";

    Discovery(String issuer, ProviderHttp http, InstantSource clock) {
        this.issuer = issuer;
        this.http = http;
        this.clock = clock;
    }

    /** Throws {@link OidcException} if the provider has never answered. */
    Known get() {
        Known held = known;
        return held != null && clock.instant().isBefore(held.fetched().plus(FRESH)) ? held : refreshed(held == null);
    }

    /** For a token whose key is not among those held: the provider may have a new one. */
    Known refreshed() {
        return refreshed(true);
    }

    private boolean takeTurn(boolean patient) {
        try {
            return fetching.tryLock()
                    || (patient
                            && fetching.getQueueLength() < MAX_WAITING
                            && fetching.tryLock(WAIT.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private Known refreshed(boolean patient) {
        if (takeTurn(patient)) {
            try {
                if (!clock.instant().isBefore(nextAttempt)) {
                    attempt();
                }
            } finally {
                fetching.unlock();
            }
        }
        Known held = known;
        if (held == null) {
            throw new OidcException(OidcException.Reason.PROVIDER_UNAVAILABLE, failure);
        }
        return held;
    }

    private void attempt() {
        try {
            known = fetch();
        } catch (OidcException e) {
            failure = e.getMessage();
            LOG.warn("The OpenID provider cannot be used: {}", failure);
        } finally {
            nextAttempt = clock.instant().plus(PAUSE);
        }
    }

    private Known fetch() {
        URI url = URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
        try {
            OIDCProviderMetadata metadata = OIDCProviderMetadata.parse(read(url));
            if (!metadata.getIssuer().getValue().equals(issuer)) {
                throw ProviderHttp.unavailable(url, "its issuer is " + metadata.getIssuer());
            }
            if (!Stream.of(
                            metadata.getAuthorizationEndpointURI(),
                            metadata.getTokenEndpointURI(),
                            metadata.getJWKSetURI())
                    .allMatch(endpoint -> endpoint != null && OidcChecks.isProtected(endpoint))) {
                throw ProviderHttp.unavailable(url, "an endpoint is missing, or is not an https URL");
            }
            return new Known(metadata, JWKSet.parse(read(metadata.getJWKSetURI())), clock.instant());
        } catch (OidcException e) {
            throw e;
        } catch (ParseException | java.text.ParseException | RuntimeException e) {
            // Nimbus throws unchecked exceptions too, for some values that it does not expect.
            throw ProviderHttp.unavailable(url, "the document or its keys cannot be read: " + e.getMessage());
        }
    }

    private String read(URI url) {
        HTTPResponse response = http.send(new HTTPRequest(HTTPRequest.Method.GET, url));
        if (response.getStatusCode() != HTTPResponse.SC_OK) {
            throw ProviderHttp.unavailable(url, "status " + response.getStatusCode());
        }
        return response.getBody();
    }
}
