package org.mcptt.server.http;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.ext.Provider;
import java.util.Map;

/** Keeps browsers from storing a response, framing it or running anything in it, unless its route says otherwise. */
@Provider
public class ResponseHeaders implements ContainerResponseFilter {
    static final String POLICY = "Content-Security-Policy";

    private static final Map<String, String> DEFAULTS = Map.of(
            "Cache-Control",
            "no-store",
            POLICY,
            "default-src 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            // A tile server may want to know who asks. It learns the origin, and nothing of the page.
            "Referrer-Policy",
            "strict-origin",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Permissions-Policy",
            "camera=(), geolocation=(), microphone=()");

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
        DEFAULTS.forEach((name, value) -> {
            if (!response.getHeaders().containsKey(name)) {
                response.getHeaders().putSingle(name, value);
            }
        });
    }
}
