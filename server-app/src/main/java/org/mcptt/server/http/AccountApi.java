package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.persistence.AccessStore.Account;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.access.Accounts;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.ChangeListing;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.listing.Times;

/** The routes of local accounts, and of the log of changes. */
@Dependent
@Path("/api/v1")
public class AccountApi {
    @Inject
    Caller caller;

    @Inject
    Provider<Accounts> accounts;

    @Inject
    Provider<ChangeListing> changes;

    @GET
    @Needs(Role.ADMINISTRATOR)
    @Path("accounts")
    public Response accounts(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                "accounts?",
                request,
                Page.byKey(accounts.get().all(), Account::name, request, Optional::of, AccountApi::item));
    }

    @PUT
    @Path("accounts/{name}")
    public Response put(@PathParam("name") String name, InputStream body) {
        ObjectNode given = RequestBody.json(body);
        if (!given.properties().stream().allMatch(field -> field.getKey().matches("role|password"))) {
            throw new MalformedException("The body may have only role and password.");
        }
        Role role = Keyword.find(Role.class, SessionApi.text(given, "role"))
                .orElseThrow(() -> new MalformedException("role must be viewer, operator or administrator."));
        String password = given.hasNonNull("password") ? SessionApi.text(given, "password") : null;
        Optional<Account> before = accounts.get().find(name);
        Account account = accounts.get().put(name, role, password);
        caller.changed(account.name() + ": "
                + before.map(old -> "role " + old.role()
                                + (old.role().equals(account.role()) ? "" : " to " + account.role())
                                + (password == null ? "" : ", new password"))
                        .orElse("added as " + account.role()));
        return Response.fromResponse(Api.json(item(account)))
                .status(before.isPresent() ? Response.Status.OK : Response.Status.CREATED)
                .build();
    }

    @DELETE
    @Path("accounts/{name}")
    public Response remove(@PathParam("name") String name) {
        Account account = accounts.get()
                .find(name)
                .orElseThrow(() -> new Problem(Response.Status.NOT_FOUND, "There is no such account."));
        accounts.get().remove(account);
        caller.changed(account.name() + ": was " + account.role());
        return Response.noContent().build();
    }

    @GET
    @Needs(Role.OPERATOR)
    @Path("changes")
    public Response changes(
            @QueryParam("actor") @DefaultValue("") String actor,
            @QueryParam("q") @DefaultValue("") String text,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                "changes?" + Api.parameter("actor", actor) + Api.parameter("q", text),
                request,
                changes.get().changes(actor.strip(), text.strip(), request));
    }

    private static ObjectNode item(Account account) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("name", account.name())
                .put("role", account.role())
                .put("created", Times.text(account.created()));
    }
}
