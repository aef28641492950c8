package org.mcptt.server.overview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.Optional;

/** Reads this node's meters once in each interval. Intervals end at the same times of day on all nodes. */
final class Sampler {
    private final MeterRegistry metrics;
    private long interval;
    private long started;
    private Buckets setUp = new Buckets();
    private Buckets grant = new Buckets();

    Sampler(MeterRegistry metrics, Instant now) {
        this.metrics = metrics;
        interval = intervalOf(now);
    }

    private static long intervalOf(Instant time) {
        return time.getEpochSecond() / History.INTERVAL.toSeconds();
    }

    long gauge(String name) {
        return (long)
                metrics.find(name).gauges().stream().mapToDouble(Gauge::value).sum();
    }

    /** Present when an interval has ended since the last call. */
    Optional<JsonNode> sample(Instant now) {
        if (intervalOf(now) == interval) {
            return Optional.empty();
        }
        interval = intervalOf(now);
        long allStarted = (long) metrics.find("mcptt.calls.started").counters().stream()
                .mapToDouble(Counter::count)
                .sum();
        Buckets allSetUp = Buckets.of(metrics.find("mcptt.call.setup").timers());
        Buckets allGrant = Buckets.of(metrics.find("mcptt.floor.grant").timers());
        ObjectNode sample = JsonNodeFactory.instance
                .objectNode()
                .put("end", interval * History.INTERVAL.toSeconds())
                .put("calls", gauge("mcptt.calls"))
                .put("started", allStarted - started);
        sample.set("set-up", allSetUp.since(setUp));
        sample.set("grant", allGrant.since(grant));
        started = allStarted;
        setUp = allSetUp;
        grant = allGrant;
        return Optional.of(sample);
    }
}
