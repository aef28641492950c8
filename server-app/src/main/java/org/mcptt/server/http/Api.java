package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.listing.AliasListing;
import org.mcptt.server.listing.DirectoryListing;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;

/** The REST API, as openapi.json describes it. {@link ApiGuard} stands before it. */
@Dependent
@Path("/api/v1")
public class Api {
    @Inject
    Provider<DirectoryListing> directory;

    @Inject
    Provider<AliasListing> aliases;

    @Open
    @GET
    @Path("openapi.json")
    public Response description() {
        return json(Description.read());
    }

    @GET
    @Path("users")
    public Response users(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return list("users?", request, directory.get().users(request));
    }

    @GET
    @Path("groups")
    public Response groups(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return list("groups?", request, directory.get().groups(request));
    }

    @GET
    @Path("functional-aliases")
    public Response aliases(@QueryParam("limit") @Nullable String limit, @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return list("functional-aliases?", request, aliases.get().aliases(request));
    }

    static Response list(String route, PageRequest request, Page page) {
        ObjectNode body = JsonNodeFactory.instance.objectNode();
        body.putArray("items").addAll(page.items());
        String after = page.after();
        return json(body.put(
                "next",
                after == null
                        ? null
                        : "/api/v1/" + route + "limit=" + request.limit() + "&after="
                                + URLEncoder.encode(after, UTF_8)));
    }

    static Response json(ObjectNode body) {
        return Response.ok((body + "\n").getBytes(UTF_8), MediaType.APPLICATION_JSON)
                .build();
    }
}
