package org.mcptt.server.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import org.mcptt.protocol.MalformedException;

/** Reads the body of a request, up to a limit. */
final class RequestBody {
    private static final int SMALL_KIBIBYTES = 64;
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(
                            StreamReadConstraints.builder().maxNestingDepth(16).build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private RequestBody() {}

    /** A longer body gets 413. */
    static byte[] bytes(InputStream body, int kibibytes) {
        try {
            byte[] bytes = body.readNBytes((kibibytes << 10) + 1);
            if (bytes.length > kibibytes << 10) {
                throw new Problem(
                        Response.Status.REQUEST_ENTITY_TOO_LARGE, "The body is larger than " + kibibytes + " KiB.");
            }
            return bytes;
        } catch (IOException e) {
            throw new Problem(Response.Status.BAD_REQUEST, "The body ended early, or is too large.");
        }
    }

    /** A small JSON object. The error never quotes the body, which may hold a password. */
    static ObjectNode json(InputStream body) {
        try {
            if (JSON.readTree(bytes(body, SMALL_KIBIBYTES)) instanceof ObjectNode object) {
                return object;
            }
            throw new MalformedException("The body must be a JSON object.");
        } catch (IOException e) {
            throw new MalformedException("The body is not valid JSON, or has a key twice.");
        }
    }
}
