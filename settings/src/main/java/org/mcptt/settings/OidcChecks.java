package org.mcptt.settings;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.stream.Stream;

/** Reads the settings of the console's OpenID provider, and checks them against each other. */
public final class OidcChecks {
    private OidcChecks() {}

    /** Whether secrets may go to this URL: by HTTPS, or without leaving the machine. */
    public static boolean isProtected(URI url) {
        return url.getHost() != null
                && ("https".equals(url.getScheme())
                        || ("http".equals(url.getScheme())
                                && url.getHost().matches("localhost|127(\\.\\d{1,3}){3}|\\[::1]")));
    }

    static String url(String text) {
        String expected = "an https URL with no query, or an http one on loopback";
        try {
            URI url = new URI(text);
            Values.require(
                    isProtected(url)
                            && url.getRawQuery() == null
                            && url.getRawFragment() == null
                            && url.getRawUserInfo() == null,
                    expected);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("expected " + expected, e);
        }
        return text;
    }

    static String callback(String text) {
        Values.require(
                URI.create(url(text)).getRawPath().equals("/oidc/callback"),
                "the console's address followed by /oidc/callback");
        return text;
    }

    static List<String> scopes(String text) {
        List<String> scopes = Values.list(text.replace(' ', ','));
        Values.require(
                scopes.stream().allMatch(scope -> scope.matches("[!#-\\[\\]-~]+")), "scopes, such as profile,groups");
        return scopes;
    }

    static String claim(String text) {
        Values.require(text.matches("[!-~]{1,200}"), "the name of a claim, such as groups or realm_access.roles");
        return text;
    }

    static void run(Settings settings) {
        boolean client = !settings.get(Keys.OIDC_CLIENT_ID).isEmpty();
        if (settings.get(Keys.OIDC_ISSUER).isEmpty()) {
            Settings.require(!client, "console.oidc.client-id needs console.oidc.issuer");
            return;
        }
        Settings.require(
                client && settings.get(Keys.OIDC_REDIRECT_URI).isPresent(),
                "console.oidc.issuer needs console.oidc.client-id and console.oidc.redirect-uri");
        Settings.require(
                Stream.of(Keys.OIDC_VIEWERS, Keys.OIDC_OPERATORS, Keys.OIDC_ADMINISTRATORS)
                        .anyMatch(key -> !settings.get(key).isEmpty()),
                "console.oidc.issuer needs console.oidc.viewers, console.oidc.operators or console.oidc.administrators");
    }
}
