package org.mcptt.server.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.protocol.Identity;
import org.mcptt.server.Everywhere;

/** Reads traces, with the part that each node of a cluster has. It blocks. */
public final class TraceListing {
    private static final String QUESTION = "trace";

    private record Whole(List<Shown> messages, boolean truncated) {}

    private final Tracer tracer;
    private final Everywhere everywhere;
    private final String server;
    private final Function<Identity, Optional<String>> names;

    /**
     * Makes one, which answers the other nodes from now on.
     *
     * @param server this node's SIP address
     * @param names of users
     */
    public TraceListing(
            Tracer tracer, Everywhere everywhere, String server, Function<Identity, Optional<String>> names) {
        this.tracer = tracer;
        this.everywhere = everywhere;
        this.server = server;
        this.names = names;
        everywhere.answer(QUESTION, this::part);
    }

    public Optional<ObjectNode> ladder(String id) {
        return whole(id).map(whole -> Ladder.of(id, whole.truncated(), whole.messages(), names));
    }

    public Optional<byte[]> pcap(String id) {
        return whole(id).map(whole -> ExportedPdus.of(whole.messages()));
    }

    /** Why there is no trace with some ID. */
    public String whyNone() {
        return tracer.isOn()
                ? "No trace with this ID is kept. Traces are lost at a restart, and the oldest give way to new ones when trace.memory-mib is used up."
                : "No traces are kept, because trace.memory-mib is 0.";
    }

    private Optional<Whole> whole(String id) {
        List<Shown> messages = new ArrayList<>();
        boolean truncated = false;
        for (JsonNode part :
                everywhere.ask(QUESTION, JsonNodeFactory.instance.objectNode().put("id", id))) {
            truncated |= part.path("truncated").asBoolean();
            part.path("messages").forEach(message -> messages.add(Shown.fromJson(message)));
        }
        messages.sort(Comparator.comparing(Shown::time));
        return messages.isEmpty() ? Optional.empty() : Optional.of(new Whole(messages, truncated));
    }

    private JsonNode part(JsonNode question) {
        ObjectNode part = JsonNodeFactory.instance.objectNode();
        tracer.read(recorder -> recorder.trace(question.path("id").asText()))
                .ifPresent(contents -> part.put("truncated", contents.truncated())
                        .putArray("messages")
                        .addAll(Shown.of(contents.messages(), server).stream()
                                .map(Shown::toJson)
                                .toList()));
        return part;
    }
}
