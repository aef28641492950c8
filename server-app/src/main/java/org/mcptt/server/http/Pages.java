package org.mcptt.server.http;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Objects;

/** The documents that never change, and need no token. */
@Path("/")
public class Pages {
    static final String OPENAPI = "/api/v1/openapi.json";

    @Open
    @GET
    public Response index() {
        return resource("index.html", "text/html;charset=UTF-8");
    }

    static Response resource(String name, String type) {
        return Response.ok(Objects.requireNonNull(Pages.class.getResourceAsStream(name)), type)
                .build();
    }
}
