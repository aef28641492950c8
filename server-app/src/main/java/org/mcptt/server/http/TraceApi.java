package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.net.URLEncoder;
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
        List<Identity> user = readings(url, "user");
        List<Identity> group = readings(url, "group");
        return Api.list(
                "refusals?" + parameter("user", user) + parameter("group", group),
                request,
                refusals.get().refusals(user, group, request));
    }

    private Problem none() {
        return new Problem(Response.Status.NOT_FOUND, traces.get().whyNone());
    }

    private static List<Identity> readings(UriInfo url, String name) {
        String typed = url.getQueryParameters(false).getFirst(name);
        return typed == null || typed.isEmpty() ? List.of() : TypedIdentity.readings(typed);
    }

    private static String parameter(String name, List<Identity> readings) {
        return readings.isEmpty()
                ? ""
                : name + "=" + URLEncoder.encode(readings.get(0).toString(), UTF_8) + "&";
    }
}
