package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import org.jboss.resteasy.spi.Failure;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.provisioning.ProvisioningException;
import org.mcptt.server.directory.ConflictException;
import org.mcptt.server.listing.UnavailableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns every failure into a problem document (RFC 9457). */
@Provider
public class Problems implements ExceptionMapper<Exception> {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    @Override
    public Response toResponse(Exception failure) {
        if (failure instanceof Problem e) {
            return e.response();
        }
        if (failure instanceof ConflictException e) {
            return of(Response.Status.CONFLICT, e.getMessage()).build();
        }
        if (failure instanceof ProvisioningException e) {
            return of(Response.Status.BAD_REQUEST, e.getMessage()).build();
        }
        if (failure instanceof MalformedException e) {
            return of(Response.Status.BAD_REQUEST, e.getMessage()).build();
        }
        if (failure instanceof UnavailableException e) {
            LOG.warn("{} {}", e.getMessage(), Printable.of(String.valueOf(e.getCause())));
            return of(Response.Status.SERVICE_UNAVAILABLE, e.getMessage()).build();
        }
        if (failure instanceof WebApplicationException e) {
            return refused(e.getResponse());
        }
        if (failure instanceof Failure e && e.getErrorCode() == Response.Status.BAD_REQUEST.getStatusCode()) {
            return refused(Response.status(Response.Status.BAD_REQUEST).build());
        }
        LOG.error("An HTTP request failed", failure);
        return of(Response.Status.INTERNAL_SERVER_ERROR, "The server's log has the cause.")
                .build();
    }

    private static Response refused(Response response) {
        String detail = switch (response.getStatus()) {
            case 404 -> "There is no such route; " + Pages.OPENAPI + " lists them.";
            case 405 -> "This route does not take that method.";
            default -> "The request cannot be read.";
        };
        return of(response.getStatusInfo(), detail)
                .header(HttpHeaders.ALLOW, response.getHeaderString(HttpHeaders.ALLOW))
                .build();
    }

    static Response notReady() {
        return of(Response.Status.SERVICE_UNAVAILABLE, "The server is starting or stopping.")
                .header(HttpHeaders.RETRY_AFTER, 1)
                .build();
    }

    static Response.ResponseBuilder of(Response.StatusType status, String detail) {
        String body = JsonNodeFactory.instance
                        .objectNode()
                        .put("title", status.getReasonPhrase())
                        .put("status", status.getStatusCode())
                        .put("detail", detail)
                + "\n";
        return Response.status(status).type("application/problem+json").entity(body.getBytes(UTF_8));
    }
}
