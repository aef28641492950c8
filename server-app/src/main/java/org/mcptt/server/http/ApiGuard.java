package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Demands the token of every route that is not marked {@link Open}. It goes by the method that a request has matched,
 * so no spelling of a path gets round it.
 */
@Dependent
@jakarta.ws.rs.ext.Provider
public class ApiGuard implements ContainerRequestFilter {
    @Inject
    Readiness readiness;

    @Inject
    Provider<AdminToken> token;

    @Context
    @Nullable
    ResourceInfo route;

    @Override
    public void filter(ContainerRequestContext request) {
        if (Objects.requireNonNull(route).getResourceMethod().isAnnotationPresent(Open.class)) {
            return;
        }
        if (!token.get().isIn(request.getHeaderString(HttpHeaders.AUTHORIZATION))) {
            request.abortWith(Problems.of(Response.Status.UNAUTHORIZED, "Send admin.token as a bearer token.")
                    .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"mcptt\"")
                    .build());
        } else if (!readiness.isReady()) {
            request.abortWith(Problems.notReady());
        }
    }
}
