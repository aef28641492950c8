package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.Functions;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.CallListing;
import org.mcptt.server.listing.PageRequest;

/** The routes of calls. */
@Dependent
@Path("/api/v1")
public class CallApi {
    @Inject
    Provider<CallListing> calls;

    @Inject
    Provider<Functions> functions;

    @Inject
    Caller caller;

    @GET
    @Path("calls")
    public Response calls(
            @QueryParam("state") @Nullable String state,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        CallListing.State wanted = CallListing.State.of(state);
        return Api.list(
                wanted == CallListing.State.ALL ? "calls?" : "calls?state=" + wanted.keyword() + "&",
                request,
                calls.get().calls(wanted, request));
    }

    @DELETE
    @Needs(Role.OPERATOR)
    @Path("calls/{id}")
    public Response endCall(@PathParam("id") String id) {
        return Answers.await(functions.get().groups().endCall(id, caller.name()))
                ? Response.noContent().build()
                : EmergencyApi.notFound("No running call has this ID.");
    }
}
