package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.persistence.JournalledEmergencies;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.location.LocationRequest;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.LocationListing;
import org.mcptt.server.listing.PageRequest;

/** The routes of location. {@link ApiGuard} stands before them. */
@Dependent
@Path("/api/v1")
public class LocationApi {
    @Inject
    Provider<ParticipatingServer> participating;

    @Inject
    Provider<JournalledEmergencies> audit;

    @Inject
    Provider<Directory> directory;

    @Inject
    Caller caller;

    @GET
    @Path("locations")
    public Response locations(
            @QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                "locations?",
                request,
                LocationListing.locations(participating.get().locations().all(), request));
    }

    @GET
    @Path("locations/{user}")
    public Response locationsOfUser(@Context UriInfo url) {
        // One page holds them all.
        PageRequest all = new PageRequest(Mcptt.MAX_CLIENTS, null);
        return withUser(
                EmergencyApi.identity(url, 1),
                user -> Api.list(
                        "locations?",
                        all,
                        LocationListing.locations(
                                participating.get().locations().of(user), all)));
    }

    @POST
    @Needs(Role.OPERATOR)
    @Path("locations/{user}/requests")
    public Response request(@Context UriInfo url, @QueryParam("client") @Nullable String client) {
        // A client ID holds no space, so one here is a plus that was not encoded.
        Optional<ClientId> named = Optional.ofNullable(client)
                .filter(text -> !text.isEmpty())
                .map(text -> new ClientId(text.replace(' ', '+')));
        return withUser(EmergencyApi.identity(url, 2), user -> {
            Map<ClientId, LocationRequest> asked =
                    Answers.await(participating.get().requestLocation(user, named, caller.name(), audit.get()));
            if (asked.isEmpty()) {
                return Problems.of(
                                Response.Status.CONFLICT,
                                user + " is not logged on"
                                        + named.map(id -> " with " + id).orElse("") + ".")
                        .build();
            }
            ObjectNode body = JsonNodeFactory.instance.objectNode();
            ArrayNode requests = body.putArray("requests");
            asked.forEach((id, request) ->
                    requests.addObject().put("client", id.value()).put("request-id", request.id()));
            return Response.fromResponse(Api.json(body))
                    .status(Response.Status.ACCEPTED)
                    .build();
        });
    }

    private Response withUser(List<Identity> readings, Function<Identity, Response> route) {
        return TypedIdentity.userAmong(readings, directory.get())
                .map(route)
                .orElseGet(() -> EmergencyApi.notFound(TypedIdentity.noSuchUser(readings)));
    }
}
