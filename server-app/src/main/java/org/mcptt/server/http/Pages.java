package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import org.mcptt.server.console.ConsoleFiles;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;

/** The web console. Its files hold no data, so anyone may fetch them. */
@Dependent
@Path("/")
public class Pages {
    static final String OPENAPI = "/api/v1/openapi.json";

    @Inject
    Provider<Settings> settings;

    @Open
    @GET
    public Response index() {
        return send(ConsoleFiles.page());
    }

    @Open
    @GET
    @Path("console/{name:.+}")
    public Response file(@PathParam("name") String name) {
        return ConsoleFiles.find(name)
                .map(this::send)
                .orElseThrow(() -> new Problem(Response.Status.NOT_FOUND, "The console has no such file."));
    }

    /** A browser keeps the file, but asks by its ETag each time, so an upgrade shows at the next reload. */
    private Response send(ConsoleFiles.Document document) {
        return Response.ok(document.content(), document.type())
                .header(HttpHeaders.CACHE_CONTROL, "no-cache")
                .header(
                        ResponseHeaders.POLICY,
                        ConsoleFiles.policy(settings.get().get(Keys.CONSOLE_TILE_URL)))
                .build();
    }
}
