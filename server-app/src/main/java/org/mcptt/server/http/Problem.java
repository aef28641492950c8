package org.mcptt.server.http;

import jakarta.ws.rs.core.Response;

/** Ends a request with a problem document. The message is a sentence for the API's client. */
final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Response.Status status;

    Problem(Response.Status status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    Response response() {
        return Problems.of(status, String.valueOf(getMessage())).build();
    }
}
