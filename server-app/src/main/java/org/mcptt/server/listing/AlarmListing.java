package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.server.alarm.Alarm;
import org.mcptt.server.alarm.Raised;

/** The alarms that are raised, by ID and node. */
public final class AlarmListing {
    private AlarmListing() {}

    /** For a server on its own, with the general detail of each. */
    public static Page alarms(Map<Alarm, Instant> raised, PageRequest request) {
        return page(
                raised.entrySet().stream()
                        .map(entry -> item(
                                new Raised(
                                        entry.getKey(),
                                        entry.getValue(),
                                        entry.getKey().detail()),
                                null))
                        .toList(),
                request);
    }

    /** Pages what {@link #item} gave, here and on other nodes. */
    public static Page page(List<ObjectNode> items, PageRequest request) {
        return Page.byKey(
                items,
                item -> (item.path("id").asText() + " " + item.path("node").asText("")).strip(),
                request,
                cursor -> Keyword.find(Alarm.class, cursor.split(" ", -1)[0])
                        .map(known -> cursor.toLowerCase(Locale.ROOT)),
                item -> item);
    }

    public static ObjectNode item(Raised raised, @Nullable String node) {
        Alarm alarm = raised.alarm();
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", alarm.keyword())
                .put("since", Times.text(raised.since()))
                .put("detail", raised.detail())
                .put("severity", alarm.severity().keyword())
                .put("title", alarm.title())
                .put("remedy", alarm.remedy())
                .put("node", node);
    }
}
