package org.mcptt.server.overview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.server.alarm.Alarms;
import org.mcptt.server.listing.AlarmListing;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.server.listing.Times;
import org.mcptt.sip.hop.HopState;

/**
 * The alarms, links and statistics of every node. Each node tells the others its own, so a request waits for none of
 * them. Any thread may call.
 */
public final class Overview {
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);

    /** What a silent node last said is shown for this long. By then the alarm node-missing stands for it. */
    static final Duration REPORT_LIFE = Duration.ofSeconds(10);

    private static final String REPORT = "overview-report";
    private static final String SAMPLE = "overview-sample";

    /**
     * What this node has to report.
     *
     * @param node its name; null for a server on its own
     */
    public record Own(@Nullable String node, Alarms alarms, Supplier<List<HopState>> hops, MeterRegistry metrics) {}

    private record Report(Instant heard, JsonNode json) {}

    private final Own own;
    private final InstantSource clock;
    private final BiConsumer<String, JsonNode> others;
    private final Sampler sampler;
    private final History history = new History();
    private final Map<String, Report> reports = new ConcurrentHashMap<>();
    private volatile Instant reported = Instant.EPOCH;

    /**
     * Makes it.
     *
     * @param answer as {@link org.mcptt.server.Everywhere#answer}
     * @param others as {@link org.mcptt.server.Everywhere#tellOthers}
     */
    public Overview(
            Own own,
            InstantSource clock,
            BiConsumer<String, UnaryOperator<JsonNode>> answer,
            BiConsumer<String, JsonNode> others) {
        this.own = own;
        this.clock = clock;
        this.others = others;
        sampler = new Sampler(own.metrics(), clock.instant());
        answer.accept(REPORT, report -> {
            reports.put(report.path("node").asText(), new Report(clock.instant(), report));
            return NullNode.getInstance();
        });
        answer.accept(SAMPLE, sample -> {
            history.add(sample, clock.instant());
            return NullNode.getInstance();
        });
        // Ahead of the event, so that a reader at another node finds the alarm there.
        own.alarms().onChange(this::report);
    }

    /** Checks the alarms, and reports and samples when that is due. One thread calls it, at {@link Alarms#INTERVAL}. */
    public void tick() {
        own.alarms().check();
        Instant now = clock.instant();
        if (!isWithin(REPORT_INTERVAL, reported)) {
            report();
        }
        sampler.sample(now).ifPresent(sample -> {
            history.add(sample, now);
            others.accept(SAMPLE, sample);
        });
    }

    private void report() {
        reported = clock.instant();
        if (own.node() != null) {
            others.accept(REPORT, ownReport());
        }
    }

    private JsonNode ownReport() {
        ObjectNode report = JsonNodeFactory.instance
                .objectNode()
                .put("node", own.node())
                .put("calls", sampler.gauge("mcptt.calls"));
        report.putArray("alarms")
                .addAll(own.alarms().raised().stream()
                        .map(raised -> AlarmListing.item(raised, own.node()))
                        .toList());
        report.putArray("links")
                .addAll(own.hops().get().stream().map(this::link).toList());
        return report;
    }

    private ObjectNode link(HopState hop) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("kind", hop.kind().keyword())
                .put("uri", hop.uri())
                .put("state", hop.state().keyword())
                .put("since", Times.text(hop.since()))
                .put("node", own.node());
    }

    public Page alarms(PageRequest request) {
        return AlarmListing.page(items("alarms"), request);
    }

    /** By kind, URI and node. */
    public Page links(PageRequest request) {
        return Page.byKey(
                items("links"),
                link -> link.path("kind").asText() + " " + link.path("uri").asText() + " "
                        + link.path("node").asText(""),
                request,
                cursor -> Optional.of(cursor).filter(text -> text.startsWith("core ") || text.startsWith("peer ")),
                link -> link);
    }

    /** Every node has all clients, users and groups, but only its own calls. */
    public ObjectNode statistics(Directory directory) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("interval-seconds", History.INTERVAL.toSeconds())
                .put("clients", sampler.gauge("mcptt.clients"))
                .put(
                        "calls",
                        reports()
                                .mapToLong(report -> report.path("calls").asLong())
                                .sum())
                .put("users", directory.users().size())
                .put("groups", directory.groups().size());
        json.putArray("samples").addAll(history.samples());
        return json;
    }

    private List<ObjectNode> items(String list) {
        return reports()
                .flatMap(report -> StreamSupport.stream(report.path(list).spliterator(), false))
                .map(ObjectNode.class::cast)
                .toList();
    }

    private Stream<JsonNode> reports() {
        return Stream.concat(
                Stream.of(ownReport()),
                reports.values().stream()
                        .filter(report -> isWithin(REPORT_LIFE, report.heard()))
                        .map(Report::json));
    }

    private boolean isWithin(Duration time, Instant since) {
        return Duration.between(since, clock.instant()).abs().compareTo(time) < 0;
    }
}
