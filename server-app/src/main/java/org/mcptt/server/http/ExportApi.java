package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.provisioning.Export;

/** The route that exports users, groups and functional aliases. */
@Dependent
@Path("/api/v1")
public class ExportApi {
    /** Each holds one of the few HTTP threads for as long as its client takes. */
    private static final Semaphore RUNNING = new Semaphore(2);

    @Inject
    Provider<Directory> directory;

    @GET
    @Path("export")
    public Response export(@QueryParam("format") @Nullable String keyword, @Context UriInfo url) {
        Export.Format format = Keyword.find(Export.Format.class, Objects.requireNonNullElse(keyword, "yaml"))
                .orElseThrow(() -> new MalformedException("format must be yaml, json, csv or xml."));
        String id = url.getQueryParameters(false).getFirst("id");
        if (id != null) {
            return document(format, TypedIdentity.readings(id));
        }
        Directory all = directory.get();
        StreamingOutput body = out -> write(all, format, out);
        return switch (format) {
            case YAML -> file(body, "application/yaml", "mcptt.yaml");
            case JSON -> file(body, "application/json", "mcptt.json");
            case CSV -> file(body, "text/csv;charset=UTF-8", "mcptt-users.csv");
            case XML -> file(body, "application/zip", "mcptt.zip");
        };
    }

    private Response document(Export.Format format, List<Identity> readings) {
        if (format != Export.Format.XML) {
            throw new MalformedException("id goes only with format=xml.");
        }
        return readings.stream()
                .flatMap(id -> Export.document(directory.get(), id).stream()
                        .map(document -> file(document, "application/xml", Export.fileName(id) + ".xml")))
                .findFirst()
                .orElseThrow(() ->
                        new Problem(Response.Status.NOT_FOUND, "There is no user or group " + readings.get(0) + "."));
    }

    /** The place is taken here, not in the route, since a HEAD or a failure in between would never give it back. */
    private static void write(Directory directory, Export.Format format, OutputStream out) throws IOException {
        if (!RUNNING.tryAcquire()) {
            throw new Problem(
                    Response.Status.TOO_MANY_REQUESTS, "Two exports are under way. Try again when one has ended.");
        }
        try {
            new Export(directory).write(format, out);
        } finally {
            RUNNING.release();
        }
    }

    private static Response file(Object body, String type, String name) {
        return Response.ok(body, type)
                .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + name + "\"")
                .build();
    }
}
