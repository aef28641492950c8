package org.mcptt.server.overview;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.alarm.Alarm;
import org.mcptt.server.alarm.Alarms;
import org.mcptt.server.listing.Described;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;
import org.mcptt.sip.hop.HopState;

class OverviewTest {
    private static final PageRequest ALL = PageRequest.of(null, null);

    private final List<Member> members = new ArrayList<>();
    private final Directory directory = new Directory();
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private final Member a = new Member("a:7800");
    private final Member b = new Member("b:7800");

    private final class Member {
        private final MeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        private final Map<String, UnaryOperator<JsonNode>> answerers = new HashMap<>();
        private final Timer setUp = Timer.builder("mcptt.call.setup")
                .serviceLevelObjectives(Duration.ofMillis(10), Duration.ofMillis(20), Duration.ofMillis(100))
                .register(metrics);
        private final Overview overview;
        private int calls;
        private boolean databaseAway;
        private boolean frozen;

        Member(String name) {
            Gauge.builder("mcptt.calls", () -> calls).register(metrics);
            Gauge.builder("mcptt.clients", () -> 7).register(metrics);
            Alarms alarms = new Alarms(() -> now, metrics);
            alarms.watch(Alarm.DATABASE, () -> databaseAway);
            overview = new Overview(
                    new Overview.Own(
                            name, alarms, () -> List.of(HopState.unknown(HopState.Kind.CORE, "sip:core")), metrics),
                    () -> now,
                    answerers::put,
                    (question, argument) -> members.stream()
                            .filter(other -> !other.equals(this))
                            .forEach(other -> other.answerers.get(question).apply(argument)));
            members.add(this);
        }

        void call(int count, int ms) {
            for (int call = 0; call < count; call++) {
                calls++;
                metrics.counter("mcptt.calls.started").increment();
                setUp.record(Duration.ofMillis(ms));
            }
        }
    }

    private void pass(int seconds) {
        for (int second = 0; second < seconds; second++) {
            now = now.plusSeconds(1);
            members.stream().filter(member -> !member.frozen).forEach(member -> member.overview.tick());
        }
    }

    private static List<String> nodes(Page page) {
        return page.items().stream().map(item -> item.get("node").asText()).toList();
    }

    @Test
    void anotherNodeListsAnAlarmBeforeItsEventIsPublished() throws Exception {
        List<List<String>> listed = new ArrayList<>();
        AutoCloseable listening = Event.listen(event -> listed.add(nodes(a.overview.alarms(ALL))));
        try (listening) {
            b.databaseAway = true;
            pass(1);
            b.databaseAway = false;
            pass(1);
        }
        assertThat(listed).containsExactly(List.of("b:7800"), List.of());
    }

    @Test
    void theSameAlarmAndLinkOfTwoNodesArePagedApart() throws IOException {
        a.databaseAway = true;
        b.databaseAway = true;
        pass(1);
        for (Function<PageRequest, Page> list :
                List.<Function<PageRequest, Page>>of(b.overview::alarms, b.overview::links)) {
            Page first = list.apply(PageRequest.of("1", null));
            assertThat(nodes(first)).containsExactly("a:7800");
            assertThat(nodes(list.apply(PageRequest.of("1", first.after())))).containsExactly("b:7800");
            assertThatThrownBy(() -> list.apply(PageRequest.of("1", "nonsense")))
                    .isInstanceOf(MalformedException.class);
        }
        Described.assertKeysAreThoseOf("Alarm", a.overview.alarms(ALL).items().get(0));
        Described.assertKeysAreThoseOf("Link", a.overview.links(ALL).items().get(0));
    }

    @Test
    void whatAFrozenNodeLastSaidIsLeftOutAfterAWhile() {
        b.databaseAway = true;
        b.call(2, 5);
        pass(1);
        b.frozen = true;
        pass(9);
        assertThat(nodes(a.overview.alarms(ALL))).containsExactly("b:7800");
        pass(1);
        assertThat(nodes(a.overview.alarms(ALL))).isEmpty();
        assertThat(nodes(a.overview.links(ALL))).containsExactly("a:7800");
        assertThat(a.overview.statistics(directory).get("calls").asInt()).isZero();
    }

    @Test
    void eachSampleHasThePercentilesOfItsOwnIntervalOverAllNodes() throws IOException {
        a.call(25, 5);
        b.call(50, 15);
        b.call(25, 50);
        pass(20);
        a.call(1, 5000);
        pass(10);

        JsonNode statistics = a.overview.statistics(directory);
        assertThat(statistics).isEqualTo(b.overview.statistics(directory));
        assertThat(statistics.get("calls").asInt()).isEqualTo(101);
        assertThat(statistics.get("clients").asInt()).isEqualTo(7);
        assertThat(statistics.get("samples"))
                .extracting(sample -> Stream.of(
                                "time", "calls", "calls-started", "set-up-p50-ms", "set-up-p99-ms", "grant-p50-ms")
                        .map(key -> sample.get(key).asText())
                        .collect(Collectors.joining(" ")))
                .containsExactly(
                        "2030-01-01T00:00:10Z 100 100 15.0 96.8 null",
                        "2030-01-01T00:00:20Z 100 0 null null null",
                        "2030-01-01T00:00:30Z 101 1 100.0 100.0 null");
        Described.assertKeysAreThoseOf("Statistics", statistics);
        Described.assertKeysAreThoseOf("Sample", statistics.at("/samples/0"));
    }

    @Test
    void anHourIsKept() {
        pass(3700);

        JsonNode samples = a.overview.statistics(directory).get("samples");
        assertThat(samples).hasSize(360);
        assertThat(samples.at("/0/time").asText()).isEqualTo("2030-01-01T00:01:50Z");
    }
}
