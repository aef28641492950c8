package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.overview.Overview;

/** The routes of alarms, links and statistics. */
@Dependent
@Path("/api/v1")
public class AlarmApi {
    @Inject
    Provider<Overview> overview;

    @Inject
    Provider<Directory> directory;

    @GET
    @Path("alarms")
    public Response alarms(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list("alarms?", request, overview.get().alarms(request));
    }

    @GET
    @Path("links")
    public Response links(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list("links?", request, overview.get().links(request));
    }

    @GET
    @Path("statistics")
    public Response statistics() {
        return Api.json(overview.get().statistics(directory.get()));
    }
}
