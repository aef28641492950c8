package org.mcptt.provisioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The keys of one user, group, member or functional alias. A key with an empty value counts as absent. */
final class Fields {
    private static final String MERGE_KEY = "<<";

    private final String what;
    private final Place place;
    private final Map<String, Node> values;

    Fields(String what, Node node, Vocabulary<String> keys) {
        this.what = what;
        this.place = node.place();
        this.values = collect(what, node, keys, 0);
    }

    private static Map<String, Node> collect(String what, Node node, Vocabulary<String> keys, int mergeDepth) {
        if (!(node instanceof Node.Mapping mapping)) {
            throw Values.expected(what, "keys and values", node);
        }
        if (mergeDepth > Limits.NESTING) {
            throw node.place().error("merge keys are nested more than " + Limits.NESTING + " levels deep");
        }
        Map<String, Node> values = new HashMap<>();
        List<Node> merged = new ArrayList<>();
        for (int i = 0; i < mapping.keysAndValues().size(); i += 2) {
            Node key = mapping.keysAndValues().get(i);
            Node value = mapping.keysAndValues().get(i + 1);
            String word = Values.scalar("a key", key);
            if (word.equals(MERGE_KEY)) {
                merged.addAll(items(value));
            } else if (values.put(keys.get(key.place(), word), value) != null) {
                throw key.place().error("the key " + Place.quote(word) + " is given twice");
            }
        }
        merged.forEach(source -> collect(what, source, keys, mergeDepth + 1).forEach(values::putIfAbsent));
        return values;
    }

    private static List<Node> items(Node node) {
        return node instanceof Node.Sequence sequence ? sequence.items() : List.of(node);
    }

    boolean mentions(String key) {
        return values.containsKey(key);
    }

    Optional<Node> find(String key) {
        return Optional.ofNullable(values.get(key)).filter(node -> !(node instanceof Node.Empty));
    }

    Node require(String key) {
        return find(key).orElseThrow(() -> missing(key));
    }

    ProvisioningException missing(String key) {
        return place.error(what + " needs the key " + Place.quote(key));
    }

    /** A single value stands for a list of one. */
    List<Node> list(String key) {
        return find(key).map(Fields::items).orElse(List.of());
    }

    String name(String key) {
        return find(key).map(node -> Values.name(key, node)).orElse("");
    }

    boolean flag(String key, boolean otherwise) {
        return find(key).map(node -> Values.flag(key, node)).orElse(otherwise);
    }

    OptionalInt number(String key, int min, int max) {
        return find(key).stream()
                .mapToInt(node -> Values.number(key, node, min, max))
                .findFirst();
    }

    Optional<Duration> duration(String key) {
        return find(key).map(node -> Values.duration(key, node));
    }
}
