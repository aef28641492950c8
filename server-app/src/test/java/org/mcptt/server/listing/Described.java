package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** Holds the listings and openapi.json together. */
final class Described {
    private Described() {}

    static void assertKeysAreThoseOf(String schema, JsonNode item) throws IOException {
        try (InputStream in = Described.class.getResourceAsStream("/org/mcptt/server/http/openapi.json")) {
            JsonNode properties = new ObjectMapper().readTree(in).at("/components/schemas/" + schema + "/properties");
            assertThat(keys(item)).isNotEmpty().containsExactlyInAnyOrderElementsOf(keys(properties));
        }
    }

    private static List<String> keys(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }
}
