package org.mcptt.server.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.io.IOException;
import org.mcptt.server.access.ChangeLog;

/** Logs each request that is not a GET, however it has ended. Neither its body nor its query is kept. */
@Dependent
@jakarta.ws.rs.ext.Provider
public class ChangeRecorder implements ContainerResponseFilter {
    /** The property by which {@link ApiGuard} marks such a request. */
    static final String ACTION = "org.mcptt.action";

    static final String TARGET = "org.mcptt.target";

    private static final ObjectMapper JSON = new ObjectMapper();

    @Inject
    Caller caller;

    @Inject
    Provider<ChangeLog> log;

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) throws IOException {
        if (request.getProperty(ACTION) instanceof String action) {
            request.removeProperty(ACTION);
            String target = String.valueOf(request.getProperty(TARGET)).replaceFirst("^/api/v1/", "");
            log.get().record(caller.actor(), action, target, response.getStatus(), detail(response));
        }
    }

    /** What the route has said; or else, of a failure, what the caller was told. */
    private String detail(ContainerResponseContext response) throws IOException {
        return caller.detail().isEmpty()
                        && String.valueOf(response.getMediaType()).equals("application/problem+json")
                        && response.getEntity() instanceof byte[] problem
                ? JSON.readTree(problem).path("detail").asText()
                : caller.detail();
    }
}
