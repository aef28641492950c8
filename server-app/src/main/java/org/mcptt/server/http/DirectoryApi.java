package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.User;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.AliasListing;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.DirectoryListing;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.listing.Search;
import org.mcptt.server.listing.StateListing;

/** The lists of users, groups and functional aliases, and what is going on with each. */
@Dependent
@Path("/api/v1")
public class DirectoryApi {
    private static final int MAX_NAMES = 200;

    @Inject
    Provider<Directory> directory;

    @Inject
    Provider<DirectoryListing> listing;

    @Inject
    Provider<AliasListing> aliases;

    @Inject
    Provider<StateListing> states;

    @Inject
    Provider<ParticipatingServer> participating;

    @Inject
    Caller caller;

    @GET
    @Path("users")
    public Response users(
            @Context UriInfo url,
            @QueryParam("q") @Nullable String q,
            @Encoded @QueryParam("group") @Nullable String group,
            @QueryParam("logged-on") @Nullable String loggedOn,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                Api.withFilters("users", url, "q", "group", "logged-on"),
                request,
                listing.get()
                        .users(
                                Search.of(q),
                                filter(group).map(readings -> group(readings).id()),
                                flag("logged-on", loggedOn),
                                request));
    }

    @GET
    @Path("groups")
    public Response groups(
            @Context UriInfo url,
            @QueryParam("q") @Nullable String q,
            @Encoded @QueryParam("user") @Nullable String user,
            @QueryParam("brief") @Nullable String brief,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                Api.withFilters("groups", url, "q", "user", "brief"),
                request,
                listing.get()
                        .groups(
                                Search.of(q),
                                filter(user).map(readings -> user(readings).id()),
                                flag("brief", brief).orElse(false),
                                request));
    }

    @GET
    @Path("functional-aliases")
    public Response aliases(
            @Context UriInfo url,
            @QueryParam("q") @Nullable String q,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                Api.withFilters("functional-aliases", url, "q"),
                request,
                aliases.get().aliases(Search.of(q), request));
    }

    @GET
    @Path("users/{id}/state")
    public Response stateOfUser(@Context UriInfo url) {
        return Api.json(states.get().of(user(EmergencyApi.identity(url, 2))));
    }

    @GET
    @Path("groups/{id}/state")
    public Response stateOfGroup(@Context UriInfo url) {
        return Api.json(states.get().of(group(EmergencyApi.identity(url, 2))));
    }

    @DELETE
    @Needs(Role.OPERATOR)
    @Path("users/{id}/clients/{client}")
    public Response logOff(@Context UriInfo url) {
        Identity user = user(EmergencyApi.identity(url, 3)).id();
        ClientId client = new ClientId(TypedIdentity.decoded(EmergencyApi.segment(url, 1)));
        if (!Answers.await(participating.get().control().logOff(user, client, caller.name()))) {
            return EmergencyApi.notFound(user + " is not logged on with " + client + ".");
        }
        caller.changed("logged " + user + " off on " + client);
        return Response.noContent().build();
    }

    @GET
    @Path("names")
    public Response names(@QueryParam("id") List<String> ids) {
        if (ids.size() > MAX_NAMES) {
            throw new MalformedException("id is given more than " + MAX_NAMES + " times");
        }
        ObjectNode body = JsonNodeFactory.instance.objectNode();
        ObjectNode names = body.putObject("names");
        ids.forEach(id -> Identity.tryParse(id).flatMap(directory.get()::name).ifPresent(name -> names.put(id, name)));
        return Api.json(body);
    }

    private User user(List<Identity> readings) {
        return TypedIdentity.userAmong(readings, directory.get())
                .flatMap(directory.get()::user)
                .orElseThrow(() -> new Problem(Response.Status.NOT_FOUND, TypedIdentity.noSuchUser(readings)));
    }

    private Group group(List<Identity> readings) {
        return TypedIdentity.groupAmong(readings, directory.get())
                .flatMap(directory.get()::group)
                .orElseThrow(() -> new Problem(Response.Status.NOT_FOUND, TypedIdentity.noSuchGroup(readings)));
    }

    private static Optional<List<Identity>> filter(@Nullable String parameter) {
        return Optional.ofNullable(parameter).filter(text -> !text.isEmpty()).map(TypedIdentity::readings);
    }

    private static Optional<Boolean> flag(String name, @Nullable String parameter) {
        if (parameter != null && !parameter.matches("(?i)true|false|")) {
            throw new MalformedException(name + " must be true or false, not " + Printable.of(parameter));
        }
        return Optional.ofNullable(parameter).filter(text -> !text.isEmpty()).map(Boolean::valueOf);
    }
}
