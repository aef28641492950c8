package org.mcptt.server.overview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.mcptt.server.listing.Times;

/** The samples of all nodes over the last hour, added up by interval. Any thread may call. */
final class History {
    static final Duration INTERVAL = Duration.ofSeconds(10);
    static final Duration LENGTH = Duration.ofHours(1);

    private static final class Sum {
        private final Buckets setUp = new Buckets();
        private final Buckets grant = new Buckets();
        private long calls;
        private long started;
    }

    private final NavigableMap<Instant, Sum> byEnd = new TreeMap<>();

    /** Takes what a {@link Sampler} gave. */
    synchronized void add(JsonNode sample, Instant now) {
        Sum sum = byEnd.computeIfAbsent(Instant.ofEpochSecond(sample.path("end").asLong()), end -> new Sum());
        sum.calls += sample.path("calls").asLong();
        sum.started += sample.path("started").asLong();
        sum.setUp.addAll(sample.path("set-up"));
        sum.grant.addAll(sample.path("grant"));
        byEnd.headMap(now.minus(LENGTH), true).clear();
        // Left by a clock that has been set back, or sent by a node whose clock is ahead.
        byEnd.tailMap(now.plus(INTERVAL), false).clear();
    }

    /** The oldest first. */
    synchronized List<ObjectNode> samples() {
        return byEnd.entrySet().stream()
                .map(entry -> json(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static ObjectNode json(Instant end, Sum sum) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("time", Times.text(end))
                .put("calls", sum.calls)
                .put("calls-started", sum.started)
                .put("set-up-p50-ms", sum.setUp.quantileMs(0.5))
                .put("set-up-p99-ms", sum.setUp.quantileMs(0.99))
                .put("grant-p50-ms", sum.grant.quantileMs(0.5))
                .put("grant-p99-ms", sum.grant.quantileMs(0.99));
    }
}
