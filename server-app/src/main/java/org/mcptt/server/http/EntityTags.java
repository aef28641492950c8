package org.mcptt.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.Provider;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each document an ETag, and judges the conditions of RFC 9110 13.1. */
@Provider
public class EntityTags implements ContainerResponseFilter {
    private static final int TAG_BYTES = 16;

    @Override
    public void filter(ContainerRequestContext request, ContainerResponseContext response) {
        boolean reads = Set.of("GET", "HEAD").contains(request.getMethod());
        if (response.getStatus() / 100 != 2
                || !(reads || request.getMethod().equals("PUT"))
                || response.getHeaders().containsKey(HttpHeaders.ETAG)
                || !(response.getEntity() instanceof byte[] body)) {
            return;
        }
        String tag = of(body);
        response.getHeaders().putSingle(HttpHeaders.ETAG, tag);
        if (reads && lists(request.getHeaderString(HttpHeaders.IF_NONE_MATCH), tag)) {
            response.setStatusInfo(Response.Status.NOT_MODIFIED);
            response.setEntity(null);
        }
    }

    /** Throws 412 unless a write's conditions hold for the document as it is. */
    static void require(HttpHeaders headers, Optional<ObjectNode> document) {
        Optional<String> tag = document.map(Api::bytes).map(EntityTags::of);
        String match = headers.getHeaderString(HttpHeaders.IF_MATCH);
        if (match != null && tag.filter(own -> lists(match, own)).isEmpty()) {
            throw new Problem(
                    Response.Status.PRECONDITION_FAILED,
                    "Somebody has changed or removed it since you read it. Read it again.");
        }
        if (tag.filter(own -> lists(headers.getHeaderString(HttpHeaders.IF_NONE_MATCH), own))
                .isPresent()) {
            throw new Problem(Response.Status.PRECONDITION_FAILED, "It exists already.");
        }
    }

    /** A proxy that compresses makes a tag weak, and a shell takes its quotes off. It still names the same document. */
    private static boolean lists(@Nullable String header, String tag) {
        return header != null
                && Stream.of(header.split(",", -1))
                        .map(item -> item.strip().replaceAll("^W/|\"", ""))
                        .anyMatch(item -> item.equals("*") || tag.equals('"' + item + '"'));
    }

    private static String of(byte[] body) {
        try {
            return '"'
                    + HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(body), 0, TAG_BYTES)
                    + '"';
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
