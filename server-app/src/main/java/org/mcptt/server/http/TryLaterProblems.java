package org.mcptt.server.http;

import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import org.mcptt.server.access.TryLaterException;

/** Turns a request that comes too soon into 429. */
@Provider
public class TryLaterProblems implements ExceptionMapper<TryLaterException> {
    @Override
    public Response toResponse(TryLaterException refusal) {
        return Problems.of(Response.Status.TOO_MANY_REQUESTS, String.valueOf(refusal.getMessage()))
                .header(HttpHeaders.RETRY_AFTER, refusal.seconds())
                .build();
    }
}
