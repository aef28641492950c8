package org.mcptt.server.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** Passes this node's events to the other nodes, while one of them has a reader.  */
final class EventExchange {
    static final String WANTED = "events-wanted";
    static final String BATCH = "events";

    /** A node with a reader says so each second, and is believed for this long. */
    static final Duration LEASE = Duration.ofSeconds(10);

    private final String node;
    private final BiConsumer<String, JsonNode> others;
    private final Map<String, Long> lastHeard = new ConcurrentHashMap<>();
    private volatile Instant wantedUntil = Instant.MIN;
    private long sent;

    EventExchange(String node, BiConsumer<String, JsonNode> others) {
        this.node = node;
        this.others = others;
    }

    void want() {
        others.accept(WANTED, JsonNodeFactory.instance.objectNode());
    }

    void onWanted(Instant now) {
        wantedUntil = now.plus(LEASE);
    }

    boolean isWanted(Instant now) {
        return now.isBefore(wantedUntil);
    }

    /** For the hub's mailbox alone. Batches are numbered, and a loss before this one shows as a number that is left out. */
    void send(List<Notice> notices, boolean afterGap) {
        sent += afterGap ? 2 : 1;
        ObjectNode batch =
                JsonNodeFactory.instance.objectNode().put("node", node).put("number", sent);
        batch.putArray("events").addAll(notices.stream().map(Notice::json).toList());
        others.accept(BATCH, batch);
    }

    /** Whether a batch of the same node's is missing before this one. */
    boolean followsGap(JsonNode batch) {
        long number = batch.path("number").asLong();
        Long before = lastHeard.put(batch.path("node").asText(), number);
        return before != null && number > before + 1;
    }
}
