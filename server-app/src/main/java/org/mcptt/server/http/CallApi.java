package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.server.Functions;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.CallExport;
import org.mcptt.server.listing.CallListing;
import org.mcptt.server.listing.CallView;
import org.mcptt.server.listing.PageRequest;

/** The routes of calls. */
@Dependent
@Path("/api/v1")
public class CallApi {
    @Inject
    Provider<CallListing> calls;

    @Inject
    Provider<CallView> view;

    @Inject
    Provider<CallExport> export;

    @Inject
    Provider<Functions> functions;

    @Inject
    Provider<Directory> directory;

    @Inject
    Caller caller;

    @GET
    @Path("calls")
    public Response calls(
            @Context UriInfo url,
            @QueryParam("priority") @Nullable String priority,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        CallQuery query = CallQuery.of(url, CallListing.State.ALL, directory.get());
        if (priority == null || priority.isEmpty()) {
            return Api.list(
                    "calls?" + query.parameters(), request, calls.get().calls(query.state(), query.filter(), request));
        }
        CallPriority wanted = query.priority(priority);
        return Api.list(
                "calls?" + query.parameters() + "priority=" + wanted.keyword() + "&",
                request,
                calls.get().atPriority(wanted).calls(CallListing.State.RUNNING, query.filter(), request));
    }

    @GET
    @Path("calls/{id}")
    public Response call(@PathParam("id") String id) {
        return Api.json(view.get()
                .of(id)
                .orElseThrow(() -> new Problem(
                        Response.Status.NOT_FOUND, "No call has this ID, or its record is no longer kept.")));
    }

    @GET
    @Path("call-records.csv")
    public Response records(@Context UriInfo url) {
        CallQuery query = CallQuery.of(url, CallListing.State.ENDED, directory.get());
        CallExport records = export.get();
        StreamingOutput body = out -> records.write(query.state(), query.filter(), out);
        return Response.ok(body, "text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=\"call-records.csv\"")
                .build();
    }

    @DELETE
    @Needs(Role.OPERATOR)
    @Path("calls/{id}")
    public Response endCall(@PathParam("id") String id) {
        Optional<String> summary = calls.get().summary(id);
        if (!Answers.await(functions.get().groups().endCall(id, caller.name()))) {
            throw new Problem(Response.Status.NOT_FOUND, "No running call has this ID.");
        }
        caller.changed("ended the " + summary.orElse("call"));
        return Response.noContent().build();
    }
}
