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
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jboss.resteasy.spi.HttpRequest;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.access.Access;
import org.mcptt.server.access.Accounts;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Role;
import org.mcptt.server.access.Secrets;
import org.mcptt.server.access.oidc.OidcClient;
import org.mcptt.server.access.oidc.OidcException;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;

/**
 * Demands the role that a route {@link Needs}, unless it is {@link Open}. It goes by the method that a request has
 * matched, so no spelling of a path gets round it.
 */
@Dependent
@jakarta.ws.rs.ext.Provider
public class ApiGuard implements ContainerRequestFilter {
    private static final Grant ADMIN =
            new Grant(Accounts.ADMIN, Role.ADMINISTRATOR, Grant.Method.TOKEN, null, () -> true);

    @Inject
    Readiness readiness;

    @Inject
    Caller caller;

    @Inject
    Provider<Settings> settings;

    @Inject
    Provider<AdminToken> token;

    @Inject
    Provider<Access> access;

    @Inject
    Provider<Optional<OidcClient>> oidc;

    @Context
    @Nullable
    ResourceInfo route;

    @Context
    @Nullable
    HttpRequest connection;

    @Override
    public void filter(ContainerRequestContext request) {
        Method method = Objects.requireNonNull(route).getResourceMethod();
        Visit visit = new Visit(
                name -> Objects.requireNonNullElse(request.getHeaders().get(name), List.of()),
                Objects.requireNonNull(connection).getRemoteAddress(),
                settings.get().get(Keys.HTTP_PROXIES));
        caller.arrives(visit);
        boolean changes = !Operations.onlyReads(method);
        if (changes && readiness.isReady()) {
            // Read now, since a URL that cannot be read afterwards would leave a change with no entry.
            request.setProperty(
                    ChangeRecorder.TARGET,
                    EmergencyApi.uri(request.getUriInfo()).getPath());
            request.setProperty(ChangeRecorder.ACTION, Operations.action(method));
        }
        Operations.leastRole(method)
                .flatMap(least -> refusal(visit, least, changes))
                .ifPresent(request::abortWith);
    }

    private Optional<Response> refusal(Visit visit, Role least, boolean changes) {
        // A proxy may add Basic credentials of its own, so any other Authorization leaves it to the cookie.
        String authorization = visit.header(HttpHeaders.AUTHORIZATION).orElse(null);
        Optional<String> bearer = AdminToken.bearer(authorization);
        String cookie = visit.cookie(Visit.SESSION);
        if (!readiness.isReady() && (bearer.isPresent() || !cookie.isEmpty())) {
            return Optional.of(Problems.notReady());
        }
        Optional<Grant> grant;
        if (bearer.isEmpty()) {
            grant = cookie.isEmpty() ? Optional.empty() : access.get().grantOf(cookie);
        } else {
            grant = token.get().isIn(authorization) ? Optional.of(ADMIN) : vouchedFor(bearer.get());
        }
        if (grant.isEmpty()) {
            return Optional.of(unauthorised("Sign in, or send a valid bearer token, such as admin.token."));
        }
        caller.holds(grant.get());
        if (changes
                && bearer.isEmpty()
                && (visit.isCrossOrigin()
                        || !Secrets.same(visit.header("X-CSRF-Token").orElse(null), Access.csrfToken(cookie)))) {
            return forbidden("The request is from another origin, or lacks the session's X-CSRF-Token.");
        }
        return grant.get().role().includes(least)
                ? Optional.empty()
                : forbidden("This needs the role " + least.keyword() + ", and yours is "
                        + grant.get().role().keyword() + ".");
    }

    private Optional<Grant> vouchedFor(String bearer) {
        try {
            return oidc.get().map(client -> client.grantOf(bearer));
        } catch (OidcException e) {
            caller.changed(e.getMessage());
            return switch (e.reason()) {
                case PROVIDER_UNAVAILABLE ->
                    throw new Problem(Response.Status.SERVICE_UNAVAILABLE, "The OpenID provider does not answer.");
                case NO_ROLE -> throw new Problem(Response.Status.FORBIDDEN, "The token gives no role.");
                default -> Optional.empty();
            };
        }
    }

    private static Optional<Response> forbidden(String why) {
        return Optional.of(Problems.of(Response.Status.FORBIDDEN, why).build());
    }

    static Response unauthorised(String why) {
        return Problems.of(Response.Status.UNAUTHORIZED, why)
                .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"mcptt\"")
                .build();
    }
}
