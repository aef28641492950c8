package org.mcptt.server.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Objects;
import org.mcptt.domain.event.Event;
import org.mcptt.server.listing.Times;

/** An event as readers get it. It is encoded once, for all of them. */
final class Notice {
    private final JsonNode json;
    private final byte[] frame;

    Notice(JsonNode json) {
        this.json = json;
        // JSON escapes line breaks, so no text can end the frame.
        frame = ("data: " + json + "\n\n").getBytes(UTF_8);
    }

    static Notice of(Event event, Instant time) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("time", Times.text(time))
                .put("kind", event.kind())
                .put("call", event.call())
                .put("user", Objects.toString(event.user(), null))
                .put("group", Objects.toString(event.group(), null));
        event.details().forEach(json.putObject("details")::put);
        return new Notice(json);
    }

    /** Whether events of a kind wait apart, where no others can crowd them out. */
    static boolean isUrgent(String kind) {
        return kind.contains("emergency")
                || kind.startsWith("imminent-peril-")
                || kind.startsWith("alert-")
                || kind.startsWith("alarm-");
    }

    String kind() {
        return text("kind");
    }

    /** Empty where the event has none. */
    String text(String key) {
        return json.path(key).asText("");
    }

    JsonNode json() {
        return json;
    }

    byte[] frame() {
        return frame;
    }
}
