package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.access.Access;
import org.mcptt.server.access.Accounts;
import org.mcptt.server.access.Grant;
import org.mcptt.server.access.Role;
import org.mcptt.server.access.Secrets;
import org.mcptt.server.access.oidc.OidcClient;
import org.mcptt.server.listing.Times;

/** The routes by which people sign in and out. */
@Dependent
@Path("/api/v1")
public class SessionApi {
    /** The cookie with the marks of the accounts that have signed in from a browser, which a shift may share. */
    private static final String KNOWN = "known";

    private static final int MARKS_KEPT = 20;
    private static final Duration MARK_LIFETIME = Duration.ofDays(365);

    @Inject
    Readiness readiness;

    @Inject
    Caller caller;

    @Inject
    Provider<Access> access;

    @Inject
    Provider<Accounts> accounts;

    @Inject
    Provider<Optional<OidcClient>> oidc;

    @Open
    @GET
    @Path("session")
    public Response session() {
        if (!readiness.isReady()) {
            return Problems.notReady();
        }
        String cookie = caller.visit().cookie(Visit.SESSION);
        return describe(cookie, access.get().grantOf(cookie));
    }

    @Open
    @POST
    @Path("session")
    public Response signIn(InputStream body) {
        if (!readiness.isReady()) {
            return Problems.notReady();
        }
        Visit visit = caller.visit();
        if (visit.isCrossOrigin()) {
            throw new Problem(Response.Status.FORBIDDEN, "The request is from another origin.");
        }
        ObjectNode given = RequestBody.json(body);
        if (given.has("token")) {
            caller.changed("with admin.token");
            return access.get()
                    .signInWithToken(text(given, "token"))
                    .map(this::enter)
                    .orElseGet(() -> ApiGuard.unauthorised("The token is wrong."));
        }
        String name = text(given, "name");
        String password = text(given, "password");
        // What is typed as a name is logged only if it is one, as it may be a password in the wrong field.
        caller.changed(accounts.get()
                .find(name)
                .map(account -> "with a password for " + account.name())
                .orElse("with an unknown name"));
        return access.get()
                .signIn(name, password, visit.source(), marks(visit))
                .map(this::enter)
                .orElseGet(() -> ApiGuard.unauthorised("The name or the password is wrong."));
    }

    @DELETE
    @Needs(Role.VIEWER)
    @Path("session")
    public Response signOut() {
        endPresentSession(access.get(), caller.visit());
        return Response.noContent()
                .header(
                        HttpHeaders.SET_COOKIE,
                        caller.visit().setCookie(Visit.SESSION, "", Duration.ZERO, "/", "Strict"))
                .build();
    }

    @PUT
    @Needs(Role.VIEWER)
    @Path("session/password")
    public Response changePassword(InputStream body) {
        if (caller.grant().method() != Grant.Method.PASSWORD) {
            throw new Problem(Response.Status.CONFLICT, "Only a local account has a password here.");
        }
        ObjectNode given = RequestBody.json(body);
        return enter(access.get()
                .changePassword(caller.name(), text(given, "old"), text(given, "new"))
                .orElseThrow(() -> new Problem(Response.Status.FORBIDDEN, "The old password is wrong.")));
    }

    private Response enter(Access.Entry entry) {
        Visit visit = caller.visit();
        caller.holds(entry.grant());
        endPresentSession(access.get(), visit);
        Response.ResponseBuilder response = Response.fromResponse(describe(entry.cookie(), Optional.of(entry.grant())))
                .header(HttpHeaders.SET_COOKIE, sessionCookie(visit, entry));
        entry.mark()
                .map(mark -> Stream.concat(Stream.of(mark), marks(visit).stream())
                        .distinct()
                        .limit(MARKS_KEPT)
                        .collect(Collectors.joining(".")))
                .ifPresent(marks -> response.header(
                        HttpHeaders.SET_COOKIE,
                        visit.setCookie(KNOWN, marks, MARK_LIFETIME, "/api/v1/session", "Strict")));
        return response.build();
    }

    private static void endPresentSession(Access access, Visit visit) {
        Optional.of(visit.cookie(Visit.SESSION)).filter(Secrets::isWellFormed).ifPresent(access::signOut);
    }

    static String sessionCookie(Visit visit, Access.Entry entry) {
        Duration lifetime = Duration.between(
                Instant.now(), Objects.requireNonNull(entry.grant().expires()));
        return visit.setCookie(Visit.SESSION, entry.cookie(), lifetime, "/", "Strict");
    }

    private static List<String> marks(Visit visit) {
        return Stream.of(visit.cookie(KNOWN).split("\\."))
                .limit(MARKS_KEPT)
                .filter(mark -> mark.matches("[\\w-]{86}"))
                .toList();
    }

    private Response describe(String cookie, Optional<Grant> grant) {
        return Api.json(JsonNodeFactory.instance
                .objectNode()
                .put("name", grant.map(Grant::name).orElse(null))
                .put("role", grant.map(held -> held.role().keyword()).orElse(null))
                .put("method", grant.map(held -> held.method().keyword()).orElse(null))
                .put("expires", Times.text(grant.map(Grant::expires).orElse(null)))
                .put("csrf-token", grant.isPresent() ? Access.csrfToken(cookie) : null)
                .put("local", !accounts.get().all().isEmpty())
                .put("oidc", oidc.get().isPresent()));
    }

    /** The error never quotes the value. */
    static String text(ObjectNode body, String key) {
        if (!body.path(key).isTextual()) {
            throw new MalformedException("The body needs " + key + " as a string.");
        }
        return body.path(key).asText();
    }
}
