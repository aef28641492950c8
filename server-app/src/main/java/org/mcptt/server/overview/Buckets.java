package org.mcptt.server.overview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** How many measurements fell between each two bounds of a timer's histogram. */
final class Buckets {
    /** One above the highest bound has that bound at both ends. */
    private record Range(double fromMs, double toMs) {}

    private final Map<Range, Long> counts =
            new TreeMap<>(Comparator.comparingDouble(Range::toMs).thenComparingDouble(Range::fromMs));

    private final Set<Range> notReached = new HashSet<>();

    /** All that these timers have measured. Their histograms must be cumulative, as those for Prometheus are. */
    static Buckets of(Collection<Timer> timers) {
        Buckets all = new Buckets();
        for (Timer timer : timers) {
            HistogramSnapshot snapshot = timer.takeSnapshot();
            double fromMs = 0;
            long below = 0;
            for (CountAtBucket bucket : snapshot.histogramCounts()) {
                double toMs = bucket.bucket(TimeUnit.MILLISECONDS);
                all.add(new Range(fromMs, toMs), (long) bucket.count() - below);
                fromMs = toMs;
                below = (long) bucket.count();
            }
            Range above = new Range(fromMs, fromMs);
            all.add(above, snapshot.count() - below);
            // The count may be ahead of the buckets, by a measurement that is being recorded.
            if (snapshot.max(TimeUnit.MILLISECONDS) <= fromMs) {
                all.notReached.add(above);
            }
        }
        return all;
    }

    /** What has been measured since an earlier reading, as lists of two bounds and a count. */
    ArrayNode since(Buckets earlier) {
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        counts.forEach((range, count) -> {
            long more = count - earlier.counts.getOrDefault(range, 0L);
            if (more > 0 && !notReached.contains(range)) {
                json.addArray().add(range.fromMs()).add(range.toMs()).add(more);
            }
        });
        return json;
    }

    /** Adds what {@link #since} gave. */
    void addAll(JsonNode json) {
        json.forEach(bucket -> add(
                new Range(bucket.path(0).asDouble(), bucket.path(1).asDouble()),
                bucket.path(2).asLong()));
    }

    private void add(Range range, long count) {
        if (count > 0) {
            counts.merge(range, count, Long::sum);
        }
    }

    /** Takes the measurements of a bucket to be spread evenly, as Prometheus does. Null if there are none. */
    @Nullable
    Double quantileMs(double share) {
        double rank =
                share * counts.values().stream().mapToLong(Long::longValue).sum();
        for (Map.Entry<Range, Long> bucket : counts.entrySet()) {
            if (rank <= bucket.getValue()) {
                Range range = bucket.getKey();
                return Math.round(1000 * (range.fromMs() + (range.toMs() - range.fromMs()) * rank / bucket.getValue()))
                        / 1000.0;
            }
            rank -= bucket.getValue();
        }
        return null;
    }
}
