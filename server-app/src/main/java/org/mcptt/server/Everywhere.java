package org.mcptt.server;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** Questions to every node of the cluster, this one included. A server on its own is the only node. */
public final class Everywhere {
    private final Map<String, UnaryOperator<JsonNode>> answerers = new ConcurrentHashMap<>();

    /** Says how this node answers. It is not called on a mailbox, and may block for a moment. */
    public void answer(String question, UnaryOperator<JsonNode> answerer) {
        answerers.put(question, answerer);
    }

    /** This node's answer first, then those of the nodes that answer within 3 s. It blocks. An answer has at most 8 MiB. */
    public List<JsonNode> ask(String question, JsonNode argument) {
        return List.of(Objects.requireNonNull(answerers.get(question), question).apply(argument));
    }

    /** Has the other nodes alone run their answerer, in the order of the calls. It does not block, and may be lost. */
    public void tellOthers(String question, JsonNode argument) {}
}
