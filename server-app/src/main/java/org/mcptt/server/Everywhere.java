package org.mcptt.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.mcptt.cluster.Questions;

/** Questions to every node of the cluster, this one included. A server on its own is the only node. */
public final class Everywhere {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, UnaryOperator<JsonNode>> answerers = new ConcurrentHashMap<>();
    private volatile Optional<Questions> others = Optional.empty();

    void connect(Questions cluster) {
        cluster.answerWith((question, argument) -> Optional.ofNullable(answerers.get(question))
                .map(answerer -> answerer.apply(read(argument)))
                .map(JsonNode::toString));
        others = Optional.of(cluster);
    }

    /** Says how this node answers. It is not called on a mailbox, and may block for a moment. */
    public void answer(String question, UnaryOperator<JsonNode> answerer) {
        answerers.put(question, answerer);
    }

    /** This node's answer first, then those of the nodes that answer within 3 s. It blocks. An answer has at most 8 MiB. */
    public List<JsonNode> ask(String question, JsonNode argument) {
        CompletableFuture<List<JsonNode>> rest = askOthers(question, argument);
        JsonNode own = Objects.requireNonNull(answerers.get(question), question).apply(argument);
        return Stream.concat(Stream.of(own), rest.join().stream()).toList();
    }

    /** The same without this node, and without blocking. */
    public CompletableFuture<List<JsonNode>> askOthers(String question, JsonNode argument) {
        return others.map(cluster -> cluster.ask(question, argument.toString())
                        .thenApply(answers ->
                                answers.stream().map(Everywhere::read).toList()))
                .orElseGet(() -> CompletableFuture.completedFuture(List.of()));
    }

    public int otherNodes() {
        return others.map(Questions::otherNodes).orElse(0);
    }

    /** Has the other nodes alone run their answerer, in the order of the calls. It does not block, and may be lost. */
    public void tellOthers(String question, JsonNode argument) {
        others.ifPresent(cluster -> cluster.tell(question, argument.toString()));
    }

    private static JsonNode read(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
