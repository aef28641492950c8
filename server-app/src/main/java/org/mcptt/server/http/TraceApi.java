package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.trace.RefusalListing;
import org.mcptt.server.trace.TraceListing;

/** The routes of traces and refusals. */
@Dependent
@Path("/api/v1")
public class TraceApi {
    @Inject
    Provider<TraceListing> traces;

    @Inject
    Provider<RefusalListing> refusals;

    @GET
    @Path("traces/{id}")
    public Response ladder(@PathParam("id") String id) {
        return Api.json(traces.get().ladder(id).orElseThrow(this::none));
    }

    @GET
    @Path("traces/{id}/pcap")
    public Response pcap(@PathParam("id") String id) {
        return Response.ok(traces.get().pcap(id).orElseThrow(this::none), "application/vnd.tcpdump.pcap")
                .header(
                        "Content-Disposition",
                        "attachment; filename=\"trace-" + id.replaceAll("[^\\w-]", "_") + ".pcap\"")
                .build();
    }

    @GET
    @Path("refusals")
    public Response refusals(
            @Context UriInfo url,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        List<Identity> user =
                TypedIdentity.readingsIfGiven(url.getQueryParameters(false).getFirst("user"));
        List<Identity> group =
                TypedIdentity.readingsIfGiven(url.getQueryParameters(false).getFirst("group"));
        return Api.list(
                "refusals?" + Api.parameter("user", user.isEmpty() ? null : user.get(0))
                        + Api.parameter("group", group.isEmpty() ? null : group.get(0)),
                request,
                refusals.get().refusals(user, group, request));
    }

    private Problem none() {
        return new Problem(Response.Status.NOT_FOUND, traces.get().whyNone());
    }
}
