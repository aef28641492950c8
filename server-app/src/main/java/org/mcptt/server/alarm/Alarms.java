package org.mcptt.server.alarm;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mcptt.domain.event.Event;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Raises each alarm while its condition holds, and shows that in the log, in an event and in a gauge. */
public final class Alarms {
    /** How often {@link #check} is to be called. */
    public static final Duration INTERVAL = Duration.ofMillis(250);

    private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);

    private final InstantSource clock;
    private final MeterRegistry metrics;
    private final Map<Alarm, Supplier<Optional<String>>> conditions = new EnumMap<>(Alarm.class);
    private final Map<Alarm, Raised> raised = new ConcurrentSkipListMap<>();

    /** Since when each condition has been at odds with its alarm. */
    private final Map<Alarm, Instant> turning = new EnumMap<>(Alarm.class);

    private final Set<Alarm> failing = EnumSet.noneOf(Alarm.class);
    private Runnable onChange = () -> {};

    public Alarms(InstantSource clock, MeterRegistry metrics) {
        this.clock = clock;
        this.metrics = metrics;
    }

    /** The condition must not block. */
    public void watch(Alarm alarm, BooleanSupplier condition) {
        diagnose(alarm, () -> condition.getAsBoolean() ? Optional.of(alarm.detail()) : Optional.empty());
    }

    /** The condition gives the alarm's detail while it holds. It must not block. */
    public synchronized void diagnose(Alarm alarm, Supplier<Optional<String>> condition) {
        conditions.put(alarm, condition);
        Gauge.builder("mcptt.alarm", () -> raised.containsKey(alarm) ? 1 : 0)
                .description("1 while the alarm is raised")
                .tag("id", alarm.keyword())
                .register(metrics);
    }

    /** The listener runs when an alarm has been raised or cleared, before the event is published. */
    public synchronized void onChange(Runnable listener) {
        onChange = listener;
    }

    /** Looks at every condition, and gives the alarms that are raised, each with the time since when. */
    public synchronized Map<Alarm, Instant> check() {
        conditions.forEach((alarm, condition) -> {
            try {
                judge(alarm, condition.get());
                failing.remove(alarm);
            } catch (RuntimeException e) {
                if (failing.add(alarm)) {
                    LOG.error("The condition of alarm {} cannot be checked", alarm.keyword(), e);
                }
            }
        });
        return raised().stream().collect(Collectors.toMap(Raised::alarm, Raised::since));
    }

    /** As of the last check. */
    public List<Raised> raised() {
        return List.copyOf(raised.values());
    }

    private void judge(Alarm alarm, Optional<String> fault) {
        fault.ifPresent(
                detail -> raised.computeIfPresent(alarm, (same, old) -> new Raised(alarm, old.since(), detail)));
        if (fault.isPresent() == raised.containsKey(alarm)) {
            turning.remove(alarm);
            return;
        }
        Instant now = clock.instant();
        Instant since = turning.computeIfAbsent(alarm, first -> now);
        // A clock that is set back must not hold an alarm up.
        if (Duration.between(since, now).abs().compareTo(fault.isPresent() ? alarm.raiseAfter() : alarm.clearAfter())
                >= 0) {
            turning.remove(alarm);
            fault.ifPresentOrElse(detail -> raise(new Raised(alarm, since, detail)), () -> clear(alarm));
        }
    }

    private void raise(Raised news) {
        Alarm alarm = news.alarm();
        raised.put(alarm, news);
        if (alarm.severity() == Alarm.Severity.CRITICAL) {
            LOG.error("Alarm {} is raised: {}", alarm.keyword(), news.detail());
        } else {
            LOG.warn("Alarm {} is raised: {}", alarm.keyword(), news.detail());
        }
        onChange.run();
        Event.of("alarm-raised")
                .with("id", alarm)
                .with("severity", alarm.severity())
                .with("detail", news.detail())
                .publish();
    }

    private void clear(Alarm alarm) {
        raised.remove(alarm);
        LOG.info("Alarm {} is cleared", alarm.keyword());
        onChange.run();
        Event.of("alarm-cleared").with("id", alarm).publish();
    }
}
