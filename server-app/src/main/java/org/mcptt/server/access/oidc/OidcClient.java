package org.mcptt.server.access.oidc;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenErrorResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Role;
import org.mcptt.server.access.Secrets;
import org.mcptt.server.access.oidc.OidcException.Reason;

/**
 * The authorisation code flow with PKCE (OpenID Connect Core 3.1, RFC 7636). State, nonce and verifier all come from one
 * secret that the browser keeps, so the server holds nothing meanwhile and any node can finish. Each method may block
 * for the provider, and throws {@link OidcException}.
 */
public final class OidcClient {
    private static final int CLOCK_SKEW_SECONDS = DefaultJWTClaimsVerifier.DEFAULT_MAX_CLOCK_SKEW_SECONDS;
    private static final int MAX_CODE = 8192;

    /** Throws unless the signature and the claims are right for one kind of token. */
    private interface Check {
        void run(SignedJWT jwt, JWSKeySelector<SecurityContext> keys) throws BadJOSEException, JOSEException;
    }

    private final OidcOptions options;
    private final InstantSource clock;
    private final ProviderHttp http;
    private final Discovery discovery;

    public OidcClient(OidcOptions options, InstantSource clock) {
        this(options, clock, Duration.ofSeconds(5));
    }

    OidcClient(OidcOptions options, InstantSource clock, Duration timeout) {
        this.options = options;
        this.clock = clock;
        http = new ProviderHttp(timeout);
        discovery = new Discovery(options.issuer(), http, clock);
    }

    /** Where to send the browser that has been given this secret. */
    public URI begin(String secret) {
        Scope scope = new Scope("openid");
        options.scopes().forEach(scope::add);
        return new AuthenticationRequest.Builder(
                        ResponseType.CODE, scope, new ClientID(options.clientId()), options.redirectUri())
                .endpointURI(discovery.get().metadata().getAuthorizationEndpointURI())
                .state(new State(Secrets.derive(secret, "state")))
                .nonce(nonce(secret))
                .codeChallenge(verifier(secret), CodeChallengeMethod.S256)
                .build()
                .toURI();
    }

    /** Takes the query that the browser has come back with. */
    public Grant finish(String secret, Map<String, String> query) {
        if (!Secrets.isWellFormed(secret) || !Secrets.same(query.get("state"), Secrets.derive(secret, "state"))) {
            throw new OidcException(Reason.EXPIRED, "this browser did not begin the sign-in, or took too long");
        }
        // RFC 9207.
        if (!query.getOrDefault("iss", options.issuer()).equals(options.issuer())) {
            throw new OidcException(Reason.INVALID_TOKEN, "the answer is from another issuer");
        }
        String code = query.getOrDefault("code", "");
        if (query.containsKey("error") || code.isBlank() || code.length() > MAX_CODE) {
            throw new OidcException(Reason.DENIED, "the provider said " + query.getOrDefault("error", "nothing"));
        }
        return grant(
                redeem(new AuthorizationCodeGrant(
                        new AuthorizationCode(code), options.redirectUri(), verifier(secret))),
                (jwt, keys) -> {
                    new IDTokenValidator(new Issuer(options.issuer()), new ClientID(options.clientId()), keys, null)
                            .validate(jwt, nonce(secret));
                });
    }

    /** For an access token in the form of a JWT. */
    public Grant grantOf(String bearer) {
        String audience = options.audience()
                .orElseThrow(() -> new OidcException(Reason.NOT_CONFIGURED, "console.oidc.audience is not set"));
        return grant(bearer, (jwt, keys) -> {
            DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
            processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                    JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
            processor.setJWSKeySelector(keys);
            processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                    audience,
                    new JWTClaimsSet.Builder().issuer(options.issuer()).build(),
                    Set.of("sub", "exp")));
            processor.process(jwt, null);
        });
    }

    /** Gives the ID token. */
    private String redeem(AuthorizationCodeGrant code) {
        OIDCProviderMetadata provider = discovery.get().metadata();
        HTTPResponse response = http.send(tokenRequest(provider, code).build().toHTTPRequest());
        if (response.getStatusCode() >= HTTPResponse.SC_SERVER_ERROR) {
            throw ProviderHttp.unavailable(provider.getTokenEndpointURI(), "status " + response.getStatusCode());
        }
        String token;
        try {
            if (response.getStatusCode() != HTTPResponse.SC_OK) {
                throw new OidcException(
                        Reason.DENIED,
                        "the token endpoint said " + response.getStatusCode() + " "
                                + TokenErrorResponse.parse(response)
                                        .getErrorObject()
                                        .getCode());
            }
            token = OIDCTokenResponse.parse(response).getOIDCTokens().getIDTokenString();
        } catch (OidcException e) {
            throw e;
        } catch (ParseException | RuntimeException e) {
            // The message of a parser may quote tokens.
            throw new OidcException(Reason.INVALID_TOKEN, "the answer of the token endpoint cannot be read");
        }
        return Objects.requireNonNullElse(token, "");
    }

    private TokenRequest.Builder tokenRequest(OIDCProviderMetadata provider, AuthorizationCodeGrant code) {
        URI endpoint = provider.getTokenEndpointURI();
        ClientID client = new ClientID(options.clientId());
        if (options.clientSecret().isEmpty()) {
            return new TokenRequest.Builder(endpoint, client, code);
        }
        Secret secret = new Secret(options.clientSecret());
        List<ClientAuthenticationMethod> methods = provider.getTokenEndpointAuthMethods();
        boolean basic = methods == null || methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC);
        return new TokenRequest.Builder(
                endpoint, basic ? new ClientSecretBasic(client, secret) : new ClientSecretPost(client, secret), code);
    }

    private Grant grant(String token, Check check) {
        JWTClaimsSet claims = verify(token, check);
        String name = options.claims().name(claims.getClaims());
        Role role = options.claims()
                .role(claims.getClaims())
                .orElseThrow(() -> new OidcException(
                        Reason.NO_ROLE,
                        name + " has no value in the claim " + options.claims().rolesClaim() + " that gives a role"));
        Instant expires = claims.getExpirationTime().toInstant();
        return new Grant(
                name,
                role,
                Grant.Method.OIDC,
                expires,
                () -> clock.instant().isBefore(expires.plusSeconds(CLOCK_SKEW_SECONDS)));
    }

    private JWTClaimsSet verify(String token, Check check) {
        try {
            SignedJWT jwt = SignedJWT.parse(token);
            JWSKeySelector<SecurityContext> keys = selector(discovery.get().keys());
            check.run(
                    jwt,
                    keys.selectJWSKeys(jwt.getHeader(), null).isEmpty()
                            ? selector(discovery.refreshed().keys())
                            : keys);
            return jwt.getJWTClaimsSet();
        } catch (BadJOSEException | JOSEException e) {
            throw new OidcException(Reason.INVALID_TOKEN, String.valueOf(e.getMessage()));
        } catch (OidcException e) {
            throw e;
        } catch (java.text.ParseException | RuntimeException e) {
            throw new OidcException(Reason.INVALID_TOKEN, "the token is not a signed JWT");
        }
    }

    /** Public keys alone: with a shared one, whoever knows it could sign. */
    private static JWSKeySelector<SecurityContext> selector(JWKSet keys) {
        Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
        algorithms.addAll(JWSAlgorithm.Family.EC);
        return new JWSVerificationKeySelector<>(algorithms, new ImmutableJWKSet<>(keys));
    }

    private static Nonce nonce(String secret) {
        return new Nonce(Secrets.derive(secret, "nonce"));
    }

    private static CodeVerifier verifier(String secret) {
        return new CodeVerifier(Secrets.derive(secret, "verifier"));
    }
}
