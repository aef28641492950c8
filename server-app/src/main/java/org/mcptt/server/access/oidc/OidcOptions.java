package org.mcptt.server.access.oidc;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;

/**
 * The settings under console.oidc.
 *
 * @param clientSecret empty for a public client
 * @param audience of the access tokens that the API takes
 */
public record OidcOptions(
        String issuer,
        String clientId,
        String clientSecret,
        URI redirectUri,
        List<String> scopes,
        Optional<String> audience,
        Claims claims) {
    public static Optional<OidcOptions> of(Settings settings) {
        return settings.get(Keys.OIDC_ISSUER)
                .map(issuer -> new OidcOptions(
                        issuer,
                        settings.get(Keys.OIDC_CLIENT_ID),
                        settings.get(Keys.OIDC_CLIENT_SECRET),
                        URI.create(settings.get(Keys.OIDC_REDIRECT_URI).orElseThrow()),
                        settings.get(Keys.OIDC_SCOPES),
                        settings.get(Keys.OIDC_AUDIENCE),
                        new Claims(
                                settings.get(Keys.OIDC_NAME_CLAIM),
                                settings.get(Keys.OIDC_ROLES_CLAIM),
                                settings.get(Keys.OIDC_VIEWERS),
                                settings.get(Keys.OIDC_OPERATORS),
                                settings.get(Keys.OIDC_ADMINISTRATORS))));
    }

    /** What decides who gets which role. Sessions end when it changes. */
    public String terms() {
        return List.of(
                        issuer,
                        clientId,
                        claims.rolesClaim(),
                        claims.viewers(),
                        claims.operators(),
                        claims.administrators())
                .toString();
    }

    @Override
    public String toString() {
        return clientId + " at " + issuer;
    }
}
