package org.mcptt.server.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.mcptt.domain.event.Event;

/** Why something was refused, in plain words, and what to change. The wording is in advice.json. */
record Advice(String cause, String remedy) {
    static final JsonNode BOOK = read();

    /** @param event request-refused, invitation-failed, floor-denied or floor-revoked */
    static Advice on(Event event) {
        Map<String, String> details = event.details();
        String said = details.getOrDefault("cause", "");
        String status = details.getOrDefault("status", "");
        JsonNode own = BOOK.path(event.kind());
        Optional<JsonNode> entry = event.kind().startsWith("floor-")
                ? Optional.ofNullable(own.get(details.getOrDefault("code", "")))
                : byPhrase(said)
                        .or(() -> Optional.ofNullable(BOOK.path("warnings").get(details.getOrDefault("warning", ""))))
                        .or(() -> Optional.ofNullable(own.get(status)));
        JsonNode found = entry.orElseGet(() -> own.required("other"));
        String detail = said.isEmpty() ? "status " + status : said;
        return new Advice(
                found.required("cause").asText().replace("{detail}", detail),
                found.required("remedy").asText());
    }

    private static Optional<JsonNode> byPhrase(String said) {
        return BOOK.path("phrases").properties().stream()
                .filter(phrase -> said.contains(phrase.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private static JsonNode read() {
        try (InputStream in = Advice.class.getResourceAsStream("advice.json")) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
