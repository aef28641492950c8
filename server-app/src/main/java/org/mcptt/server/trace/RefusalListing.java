package org.mcptt.server.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.trace.Secrets;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.listing.Times;

/** Lists the recent refusals of all nodes, the latest first. It blocks. */
public final class RefusalListing {
    private static final String QUESTION = "refusals";
    private static final Pattern CURSOR = Pattern.compile("\\d{17}-\\p{XDigit}{8}");

    private final Tracer tracer;
    private final Everywhere everywhere;

    /** Makes one, which answers the other nodes from now on. */
    public RefusalListing(Tracer tracer, Everywhere everywhere) {
        this.tracer = tracer;
        this.everywhere = everywhere;
        everywhere.answer(QUESTION, this::part);
    }

    /** Each list has the readings of one identity, and is empty for any. */
    public Page refusals(List<Identity> user, List<Identity> group, PageRequest request) {
        if (request.after() != null && !CURSOR.matcher(request.after()).matches()) {
            throw request.badCursor();
        }
        ObjectNode question = JsonNodeFactory.instance
                .objectNode()
                .put("before", request.after())
                .put("limit", request.limit() + 1);
        user.forEach(id -> question.withArray("user").add(id.toString()));
        group.forEach(id -> question.withArray("group").add(id.toString()));
        List<ObjectNode> all = new ArrayList<>();
        everywhere
                .ask(QUESTION, question)
                .forEach(part -> part.path("items").forEach(item -> all.add((ObjectNode) item)));
        all.sort(Comparator.comparing(RefusalListing::id).reversed());
        return Page.first(all, request, RefusalListing::id, item -> item);
    }

    private static String id(ObjectNode item) {
        return item.path("id").asText();
    }

    private JsonNode part(JsonNode question) {
        Predicate<Event> wanted =
                event -> isAmong(event.user(), question.path("user")) && isAmong(event.group(), question.path("group"));
        ObjectNode part = JsonNodeFactory.instance.objectNode();
        part.putArray("items")
                .addAll(tracer
                        .read(recorder -> recorder.refusals(
                                question.path("before").textValue(),
                                wanted,
                                question.path("limit").asInt()))
                        .stream()
                        .map(RefusalListing::item)
                        .toList());
        return part;
    }

    private static boolean isAmong(@Nullable Identity id, JsonNode readings) {
        for (JsonNode reading : readings) {
            if (reading.asText().equals(String.valueOf(id))) {
                return true;
            }
        }
        return readings.isEmpty();
    }

    private static ObjectNode item(Refusals.Item item) {
        Event event = item.event();
        Advice advice = Advice.on(event);
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", item.id())
                .put("time", Times.text(item.time()))
                .put("user", Objects.toString(event.user(), null))
                .put("group", Objects.toString(event.group(), null))
                .put("call", event.call())
                .put("source", event.details().get("source"))
                .put("request", item.request())
                .put("status", number(event, "status"))
                .put("warning", number(event, "warning"))
                .put("cause", Secrets.masked(advice.cause()))
                .put("remedy", advice.remedy())
                .put("trace", item.trace());
    }

    private static @Nullable Integer number(Event event, String key) {
        String text = event.details().getOrDefault(key, "");
        return text.matches("\\d{3}") ? Integer.valueOf(text) : null;
    }
}
