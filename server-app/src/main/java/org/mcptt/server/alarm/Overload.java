package org.mcptt.server.alarm;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The condition of the overload alarm.
 *
 * @param mailboxes how long a call control task waits for a thread
 * @param lanes how long a SIP message waits for its lane
 * @param writes how many wait for the database
 * @param heap the share of the heap that is in use after a collection
 */
public record Overload(
        Supplier<Duration> mailboxes, Supplier<Duration> lanes, DoubleSupplier writes, DoubleSupplier heap) {
    /** A call set-up passes through several queues, so such a wait in each is plain to hear. */
    static final Duration MAX_WAIT = Duration.ofMillis(200);

    /** Half of what the store's queue takes. */
    static final int MAX_WRITES = 25_000;

    static final double MAX_HEAP = 0.9;

    public void watch(Alarms alarms, MeterRegistry metrics) {
        Map.of("call-control", mailboxes, "sip", lanes)
                .forEach((queue, wait) -> Gauge.builder(
                                "mcptt.queue.wait", () -> wait.get().toNanos() / 1e9)
                        .description("How long a task waits for its thread")
                        .baseUnit("seconds")
                        .tag("queue", queue)
                        .register(metrics));
        Gauge.builder("mcptt.heap.live.ratio", heap::getAsDouble)
                .description("The share of the heap that is in use after a collection")
                .register(metrics);
        alarms.diagnose(Alarm.OVERLOAD, this::find);
    }

    private Optional<String> find() {
        long queued = (long) writes.getAsDouble();
        double used = heap.getAsDouble();
        return Findings.of(Stream.of(
                        waiting("Call control tasks", mailboxes.get()),
                        waiting("SIP messages", lanes.get()),
                        queued >= MAX_WRITES ? queued + " writes wait for the database." : "",
                        used >= MAX_HEAP ? Math.round(100 * used) + "% of the heap is in use after a collection." : "")
                .filter(sentence -> !sentence.isEmpty()));
    }

    private static String waiting(String what, Duration wait) {
        return wait.compareTo(MAX_WAIT) >= 0 ? what + " wait " + wait.toMillis() + " ms for their turn." : "";
    }

    /** That of the old generation, which is the only pool of the heap with a threshold of use. */
    public static DoubleSupplier liveHeap() {
        List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .toList();
        return () -> pools.stream().mapToDouble(Overload::liveShare).max().orElse(0);
    }

    private static double liveShare(MemoryPoolMXBean pool) {
        MemoryUsage collected = pool.getCollectionUsage();
        MemoryUsage present = pool.getUsage();
        return collected == null || present == null || present.getMax() <= 0
                ? 0
                : (double) Math.min(collected.getUsed(), present.getUsed()) / present.getMax();
    }
}
