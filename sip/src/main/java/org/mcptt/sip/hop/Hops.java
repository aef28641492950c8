package org.mcptt.sip.hop;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.mcptt.sip.host.Container;
import org.mcptt.sip.transport.Lanes;

/** The SIP cores and what is known of them. Any thread may call. */
public final class Hops {
    private final Container container;
    private final Lanes lanes;
    private final Duration interval;
    private final String domain;
    private final List<String> cores;

    private final Counter failovers;
    private final CompletableFuture<Boolean> listening = new CompletableFuture<>();
    private final Map<String, Probe> probes = new ConcurrentHashMap<>();
    private final List<Probe> all = new CopyOnWriteArrayList<>();
    private final Set<String> down = ConcurrentHashMap.newKeySet();
    private final Set<Course> underWay = ConcurrentHashMap.newKeySet();

    /**
     * Makes it. No probe is sent before {@link #start}.
     *
     * @param cores most preferred first. Joined by commas, in any order, they are a next hop that stands for them all.
     * @param interval the time from the result of one probe to the next
     */
    public Hops(
            Container container,
            Lanes lanes,
            List<String> cores,
            Duration interval,
            String domain,
            MeterRegistry metrics) {
        this.container = container;
        this.lanes = lanes;
        this.cores = List.copyOf(cores);
        this.interval = interval;
        this.domain = domain;

        failovers = Counter.builder("mcptt.sip.failovers")
                .description("Requests that were moved to another SIP core")
                .register(metrics);
        for (String core : cores) {
            Gauge.builder("mcptt.sip.core.up", () -> isUp(core) ? 1 : 0)
                    .tag("core", core)
                    .description("Whether a SIP core answered its last probe")
                    .register(metrics);
        }
    }

    public void start() {
        cores.forEach(core -> probes.put(core, watch(HopState.Kind.CORE, core, up -> onProbed(core, up))));
        listening.complete(true);
    }

    public void stop() {
        probes.values().forEach(Probe::cancel);
    }

    /** Of each core in order, and of each partner that is watched. */
    public List<HopState> states() {
        return all.stream()
                .filter(probe -> !probe.isCancelled())
                .map(Probe::state)
                .toList();
    }

    public Probe watch(String hop, Consumer<Boolean> up) {
        return watch(HopState.Kind.PEER, hop, up);
    }

    private Probe watch(HopState.Kind kind, String hop, Consumer<Boolean> up) {
        Probe probe = new Probe(container, lanes, interval, domain, HopState.unknown(kind, hop), up);
        all.removeIf(Probe::isCancelled);
        all.add(probe);
        listening.thenRun(probe::now);
        return probe;
    }

    /** The way for one new request. Call it on the lane of that request. */
    public Course course(String nextHop, String method) {
        List<String> listed = List.of(nextHop.split(",", -1));
        return new Course(this, cores.containsAll(listed) ? listed : List.of(nextHop), method, container.t1());
    }

    private void onProbed(String core, boolean up) {
        if (up ? down.remove(core) : down.add(core)) {
            underWay.forEach(Course::onNews);
        }
    }

    /** A core counts as up until a probe fails. */
    boolean isUp(String core) {
        return !down.contains(core);
    }

    void probeNow(String core) {
        Optional.ofNullable(probes.get(core)).ifPresent(Probe::now);
    }

    /** The requests that have another core to go to, and no final response yet. */
    Set<Course> underWay() {
        return underWay;
    }

    void countFailover() {
        failovers.increment();
    }
}
