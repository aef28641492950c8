package org.mcptt.server.provisioning;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.server.Everywhere;
import org.mcptt.server.access.Actor;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;

/** Reaches an import from any node: it stays in the memory of the one that took the file. Methods throw {@link ImportRefusal}. */
public final class ClusterImports {
    private static final String QUESTION = "import";

    private final Imports imports;
    private final Everywhere everywhere;

    public ClusterImports(Imports imports, Everywhere everywhere) {
        this.imports = imports;
        this.everywhere = everywhere;
        everywhere.answer(QUESTION, this::answer);
    }

    public ObjectNode get(String id) {
        return ask(question("get", id));
    }

    public ObjectNode apply(String id, Actor actor) {
        Role role = actor.role();
        return ask(question("apply", id)
                .put("actor", actor.name())
                .put("role", role == null ? "" : role.keyword())
                .put("source", actor.source()));
    }

    public Page differences(String id, PageRequest request) {
        String after = Objects.requireNonNullElse(request.after(), "0");
        if (!after.matches("\\d{1,9}")) {
            throw request.badCursor();
        }
        ObjectNode page = ask(
                question("differences", id).put("from", Integer.parseInt(after)).put("limit", request.limit()));
        List<ObjectNode> items = new ArrayList<>();
        page.path("items").forEach(item -> items.add((ObjectNode) item));
        return new Page(items, page.path("after").textValue());
    }

    private static ObjectNode question(String verb, String id) {
        return JsonNodeFactory.instance.objectNode().put("verb", verb).put("id", id);
    }

    private ObjectNode ask(ObjectNode question) {
        JsonNode own = answer(question);
        JsonNode answer = (own.isObject() ? List.of(own) : everywhere.ask(QUESTION, question))
                .stream().filter(JsonNode::isObject).findFirst().orElseThrow(Imports::unknown);
        if (answer.has("refused")) {
            throw new ImportRefusal(
                    answer.path("refused").intValue(), answer.path("detail").asText());
        }
        return (ObjectNode) answer;
    }

    private JsonNode answer(JsonNode question) {
        String id = question.path("id").asText();
        if (!imports.has(id)) {
            return JsonNodeFactory.instance.nullNode();
        }
        try {
            return switch (question.path("verb").asText()) {
                case "apply" -> imports.apply(id, actor(question));
                case "differences" ->
                    json(imports.differences(
                            id,
                            question.path("from").intValue(),
                            question.path("limit").intValue()));
                default -> imports.get(id);
            };
        } catch (ImportRefusal e) {
            return JsonNodeFactory.instance
                    .objectNode()
                    .put("refused", e.status())
                    .put("detail", e.getMessage());
        }
    }

    private static Actor actor(JsonNode question) {
        return new Actor(
                question.path("actor").asText(),
                Keyword.find(Role.class, question.path("role").asText()).orElse(null),
                question.path("source").asText());
    }

    private static JsonNode json(Page page) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("after", page.after());
        json.putArray("items").addAll(page.items());
        return json;
    }
}
