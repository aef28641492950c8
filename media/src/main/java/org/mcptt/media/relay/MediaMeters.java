package org.mcptt.media.relay;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.media.floor.GeneralState;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;

/** Every meter of the media plane. */
final class MediaMeters {
    /** The last is the most that TS 22.179 6.15.3.2 allows from the key to the grant, with the radio's way there and back. */
    private static final long[] GRANT_BUCKETS_US = {
        25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 25_000, 50_000, 100_000, 200_000, 300_000
    };

    private final MeterRegistry registry;
    private final AtomicInteger ports = new AtomicInteger();
    private final AtomicInteger timers = new AtomicInteger();
    private final Map<Drop, Counter> drops;
    private final Map<GeneralState, Counter> transitions;
    private final Map<FloorMessageType, Counter> received;
    private final Map<FloorMessageType, Counter> sent;
    private final Counter voiceIn;
    private final Counter voiceOut;
    private final Timer grants;

    MediaMeters(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("mcptt.media.ports", ports::get)
                .description("UDP ports that calls and pre-established sessions hold")
                .register(registry);
        Gauge.builder("mcptt.floor.timers", timers::get)
                .description("Running floor control timers")
                .register(registry);
        drops = counters(Drop.class, "mcptt.media.drops", "reason", "Packets that went no further");
        transitions = counters(
                GeneralState.class, "mcptt.floor.transitions", "state", "Entries into each state of the floor");
        received = counters(FloorMessageType.class, "mcptt.floor.received", "type", "Floor messages from members");
        sent = counters(FloorMessageType.class, "mcptt.floor.sent", "type", "Floor messages to members");
        voiceIn = registry.counter("mcptt.media.packets", "direction", "in");
        voiceOut = registry.counter("mcptt.media.packets", "direction", "out");
        grants = Timer.builder("mcptt.floor.grant")
                .description("From a Floor Request's arrival to its Floor Granted, for requests granted at once")
                .serviceLevelObjectives(Arrays.stream(GRANT_BUCKETS_US)
                        .mapToObj(us -> Duration.of(us, ChronoUnit.MICROS))
                        .toArray(Duration[]::new))
                .register(registry);
    }

    private <E extends Enum<E>> Map<E, Counter> counters(Class<E> keys, String name, String tag, String description) {
        Map<E, Counter> counters = new EnumMap<>(keys);
        for (E key : keys.getEnumConstants()) {
            counters.put(
                    key,
                    Counter.builder(name)
                            .tag(tag, tagOf(key))
                            .description(description)
                            .register(registry));
        }
        return counters;
    }

    private static String tagOf(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private static <E> void count(Map<E, Counter> counters, E key) {
        Objects.requireNonNull(counters.get(key)).increment();
    }

    void portsChanged(int by) {
        ports.addAndGet(by);
    }

    void timersChanged(int by) {
        timers.addAndGet(by);
    }

    void dropped(Drop reason) {
        count(drops, reason);
    }

    void entered(GeneralState state) {
        count(transitions, state);
    }

    void received(FloorMessage message) {
        count(received, message.type());
    }

    void sent(FloorMessage message) {
        count(sent, message.type());
        message.get(FloorField.REJECT_CAUSE)
                .ifPresent(cause -> registry.counter(
                                "mcptt.floor.rejections",
                                "type",
                                tagOf(message.type()),
                                "cause",
                                String.valueOf(cause.code()))
                        .increment());
    }

    void granted(long afterNs) {
        grants.record(afterNs, TimeUnit.NANOSECONDS);
    }

    void forwarded(int copies) {
        voiceIn.increment();
        voiceOut.increment(copies);
    }
}
