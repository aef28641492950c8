package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.server.access.Access;
import org.mcptt.server.access.ChangeLog;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Secrets;
import org.mcptt.server.access.oidc.OidcClient;
import org.mcptt.server.access.oidc.OidcException;

/** The two pages that a browser passes through, on its way to the OpenID provider and back. */
@Dependent
@Path("/oidc")
public class OidcApi {
    private static final String PENDING = "oidc";
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    @Inject
    Readiness readiness;

    @Inject
    Caller caller;

    @Inject
    Provider<Optional<OidcClient>> oidc;

    @Inject
    Provider<Access> access;

    @Inject
    Provider<ChangeLog> log;

    @Open
    @GET
    @Path("login")
    public Response login() {
        return step("oidc/login", client -> {
            String secret = Secrets.random();
            return redirect(client.begin(secret).toASCIIString())
                    .header(HttpHeaders.SET_COOKIE, pending(secret, PATIENCE));
        });
    }

    @Open
    @GET
    @Path("callback")
    public Response callback(@Context UriInfo url) {
        Map<String, String> query = new HashMap<>();
        url.getQueryParameters().forEach((name, values) -> query.put(name, values.get(0)));
        return step("oidc/callback", client -> {
            Grant vouched = client.finish(caller.visit().cookie(PENDING), query);
            Access.Entry entry = access.get().admit(vouched).orElseThrow();
            caller.holds(entry.grant());
            log.get().record(caller.actor(), ChangeLog.SIGN_IN, "oidc/callback", 200, "through the OpenID provider");
            return redirect("/")
                    .header(HttpHeaders.SET_COOKIE, SessionApi.sessionCookie(caller.visit(), entry))
                    .header(HttpHeaders.SET_COOKIE, pending("", Duration.ZERO));
        });
    }

    private Response step(String target, Function<OidcClient, Response.ResponseBuilder> work) {
        if (!readiness.isReady()) {
            return Problems.notReady();
        }
        try {
            return oidc.get()
                    .map(work)
                    .orElseGet(() -> failure(OidcException.Reason.NOT_CONFIGURED))
                    .build();
        } catch (OidcException e) {
            int status = e.reason() == OidcException.Reason.PROVIDER_UNAVAILABLE ? 503 : 401;
            log.get()
                    .record(
                            caller.actor(),
                            ChangeLog.SIGN_IN,
                            target,
                            status,
                            e.reason().keyword() + ": " + e.getMessage());
            return failure(e.reason()).build();
        }
    }

    /** Lax, because the browser comes back from the provider's site. */
    private String pending(String secret, Duration lifetime) {
        return caller.visit().setCookie(PENDING, secret, lifetime, "/oidc", "Lax");
    }

    private static Response.ResponseBuilder failure(OidcException.Reason reason) {
        return redirect("/#/sign-in?error=" + reason.keyword());
    }

    /** As a plain header: JAX-RS would make a relative URI absolute, with the address that a proxy hides. */
    private static Response.ResponseBuilder redirect(String location) {
        return Response.status(Response.Status.SEE_OTHER).header(HttpHeaders.LOCATION, location);
    }
}
