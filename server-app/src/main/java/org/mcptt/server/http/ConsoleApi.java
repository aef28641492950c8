package org.mcptt.server.http;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.mcptt.server.console.Site;
import org.mcptt.settings.Settings;

/** The route that tells the console about this server. */
@Dependent
@Path("/api/v1")
public class ConsoleApi {
    @Inject
    Provider<Settings> settings;

    @GET
    @Path("console")
    public Response getConsole() {
        return Api.json(Site.of(settings.get()));
    }
}
