package org.mcptt.provisioning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts the change of one entry into short texts: each key that differs, before and after. Empty is the default. */
final class ChangeText {
    private static final int MAX_LIST_CHARACTERS = 200;

    private ChangeText() {}

    static <T> ObjectNode of(String kind, Difference.Change<T> change, Function<T, ObjectNode> json) {
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("kind", kind)
                .put("id", change.id().toString())
                .put("change", change.before() == null ? "added" : "changed");
        JsonNode before = change.before() == null ? item.objectNode() : json.apply(change.before());
        JsonNode after = json.apply(change.after());
        ArrayNode fields = item.putArray("fields");
        Stream.concat(after.properties().stream(), before.properties().stream())
                .map(Map.Entry::getKey)
                .distinct()
                .filter(key -> !key.equals("id"))
                .forEach(key -> add(fields, key, before.path(key), after.path(key)));
        return item;
    }

    private static void add(ArrayNode fields, String key, JsonNode before, JsonNode after) {
        List<String> was = items(before);
        List<String> is = items(after);
        if (was.equals(is)) {
            return;
        }
        ObjectNode field = fields.addObject().put("name", key);
        boolean list = before.isArray() || after.isArray();
        if (!list || (fits(was) && fits(is))) {
            field.put("before", String.join(", ", was)).put("after", String.join(", ", is));
        } else if (Set.copyOf(was).equals(Set.copyOf(is))) {
            field.put("before", was.size() + " in all").put("after", is.size() + " in all, in another order");
        } else {
            field.put("before", onlyIn(was, is)).put("after", onlyIn(is, was));
        }
    }

    private static boolean fits(List<String> items) {
        return items.stream().mapToLong(String::length).sum() <= MAX_LIST_CHARACTERS;
    }

    /** Of a long list, its length and the first few items that the other lacks. */
    private static String onlyIn(List<String> items, List<String> others) {
        Set<String> common = Set.copyOf(others);
        List<String> own = items.stream().filter(item -> !common.contains(item)).toList();
        if (own.isEmpty()) {
            return items.isEmpty() ? "" : items.size() + " in all";
        }
        int shown = 1;
        while (shown < own.size() && fits(own.subList(0, shown + 1))) {
            shown++;
        }
        return items.size() + " in all, with " + String.join(", ", own.subList(0, shown))
                + (shown < own.size() ? " and " + (own.size() - shown) + " more" : "");
    }

    private static List<String> items(JsonNode value) {
        if (!value.isArray()) {
            return value.asText().isEmpty() ? List.of() : List.of(value.asText());
        }
        List<String> items = new ArrayList<>();
        value.forEach(item -> items.add(item.isObject() ? member(item) : item.asText()));
        return items;
    }

    private static String member(JsonNode member) {
        StringJoiner notes = new StringJoiner(", ", " (", ")").setEmptyValue("");
        member.properties().forEach(field -> {
            String key = field.getKey();
            if (key.equals("priority") && field.getValue().intValue() > 0) {
                notes.add("priority " + field.getValue());
            } else if (field.getValue().booleanValue()) {
                notes.add(key);
            } else if (key.startsWith("may-")) {
                notes.add(key.replace("may-", "may not "));
            }
        });
        return member.path("id").asText() + notes;
    }
}
