package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.mcptt.server.http.Description;

/** Holds the listings and openapi.json together. */
public final class Described {
    private Described() {}

    public static void assertKeysAreThoseOf(String schema, JsonNode item) throws IOException {
        JsonNode properties = Description.read().at("/components/schemas/" + schema + "/properties");
        assertThat(keys(item)).isNotEmpty().containsExactlyInAnyOrderElementsOf(keys(properties));
    }

    private static List<String> keys(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }
}
