package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.provisioning.ClusterImports;
import org.mcptt.server.provisioning.ImportRefusal;
import org.mcptt.server.provisioning.Imports;

/** The routes that import provisioning files. */
@Dependent
@Path("/api/v1")
public class ImportApi {
    private static final Set<String> PARAMETERS = Set.of("dry-run", "name");

    @Inject
    Provider<Imports> imports;

    @Inject
    Provider<ClusterImports> everywhere;

    @Inject
    Caller caller;

    @POST
    @Path("imports")
    public Response start(
            @Context UriInfo url, @HeaderParam(HttpHeaders.CONTENT_TYPE) @Nullable String type, InputStream body) {
        boolean dryRun = isDryRun(url.getQueryParameters());
        if (type != null && type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            throw new Problem(Response.Status.UNSUPPORTED_MEDIA_TYPE, "Send the file itself as the body, not a form.");
        }
        String given = Objects.requireNonNullElse(url.getQueryParameters().getFirst("name"), "")
                .strip();
        String name = given.isEmpty() ? "upload" : Printable.of(given);
        ObjectNode started = unlessRefused(() ->
                imports.get().start(name, dryRun, caller.actor(), kibibytes -> RequestBody.bytes(body, kibibytes)));
        caller.changed(dryRun ? "dry run of " + name : name);
        return accepted(started);
    }

    @GET
    @Needs(Role.ADMINISTRATOR)
    @Path("imports/{id}")
    public Response get(@PathParam("id") String id) {
        return Api.json(unlessRefused(() -> everywhere.get().get(id)));
    }

    @GET
    @Needs(Role.ADMINISTRATOR)
    @Path("imports/{id}/differences")
    public Response differences(
            @PathParam("id") String id,
            @QueryParam("limit") @Nullable String limit,
            @QueryParam("after") @Nullable String after) {
        PageRequest request = PageRequest.of(limit, after);
        return Api.list(
                "imports/" + id + "/differences?",
                request,
                unlessRefused(() -> everywhere.get().differences(id, request)));
    }

    @POST
    @Path("imports/{id}/apply")
    public Response apply(@PathParam("id") String id) {
        ObjectNode applied = unlessRefused(() -> everywhere.get().apply(id, caller.actor()));
        caller.changed(applied.path("name").asText());
        return accepted(applied);
    }

    /** A typing error must not turn a dry run into an import. */
    private static boolean isDryRun(MultivaluedMap<String, String> query) {
        for (String parameter : query.keySet()) {
            if (!PARAMETERS.contains(parameter)) {
                throw new MalformedException(
                        "The parameters are dry-run and name, not " + Printable.of(parameter) + ".");
            }
        }
        List<String> given = query.getOrDefault("dry-run", List.of("false"));
        if (!given.equals(List.of("true")) && !given.equals(List.of("false"))) {
            throw new MalformedException("dry-run must be true or false.");
        }
        return given.contains("true");
    }

    private static Response accepted(ObjectNode job) {
        return Response.fromResponse(Api.json(job))
                .status(Response.Status.ACCEPTED)
                .header(
                        HttpHeaders.LOCATION,
                        "/api/v1/imports/" + job.path("id").asText())
                .build();
    }

    private static <T> T unlessRefused(Supplier<T> action) {
        try {
            return action.get();
        } catch (ImportRefusal e) {
            throw new Problem(Response.Status.fromStatusCode(e.status()), e.getMessage());
        }
    }
}
