package org.mcptt.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The OpenAPI document, put together from one file for each topic. */
public final class Description {
    private static final List<String> TOPICS =
            List.of("directory", "calls", "traces", "monitoring", "provisioning", "access", "console");
    private static final ObjectMapper JSON = new ObjectMapper();

    private Description() {}

    public static ObjectNode read() {
        ObjectNode document = part("openapi.json");
        for (String topic : TOPICS) {
            ObjectNode part = part("openapi/" + topic + ".json");
            document.withObjectProperty("paths").setAll(part.withObjectProperty("paths"));
            part.path("components")
                    .properties()
                    .forEach(kind -> document.withObjectProperty("components")
                            .withObjectProperty(kind.getKey())
                            .setAll((ObjectNode) kind.getValue()));
        }
        for (JsonNode path : document.path("paths")) {
            path.properties().stream()
                    .filter(operation -> operation.getValue().has("x-role"))
                    .forEach(operation -> addCommonResponses(operation.getKey(), operation.getValue()));
        }
        return document;
    }

    private static void addCommonResponses(String method, JsonNode operation) {
        ObjectNode responses = operation.withObjectProperty("responses");
        new TreeMap<>(Map.of("401", "Unauthorized", "403", "Forbidden", "503", "Unavailable"))
                .forEach((status, name) -> responses.putIfAbsent(status, reference(name)));
        if (method.equals("get") && responses.at("/200/content").has("application/json")) {
            responses.putIfAbsent("304", reference("NotModified"));
        }
    }

    private static ObjectNode reference(String response) {
        return JSON.createObjectNode().put("$ref", "#/components/responses/" + response);
    }

    private static ObjectNode part(String name) {
        try (InputStream in = Description.class.getResourceAsStream(name)) {
            return (ObjectNode) JSON.readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
