package org.mcptt.server.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.SimulatedMailboxes;
import org.mcptt.protocol.Identity;
import org.mcptt.server.access.Role;
import org.mcptt.server.listing.Described;

class EventHubTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Identity FIRE = Identity.of("sip:fire@mcptt.example.org");
    private static final Selection ALL = selection(Role.OPERATOR, Set.of(), Set.of());

    private final SimulatedMailboxes clock = new SimulatedMailboxes();
    private final Map<String, Map<String, UnaryOperator<JsonNode>>> nodes = new HashMap<>();
    private final List<String> told = new ArrayList<>();
    private final EventHub hub = node("a");
    private final EventHub other = node("b");
    private boolean networkUp = true;
    private boolean signedIn = true;

    private static final class Reader implements Outlet {
        private final StringBuilder text = new StringBuilder();
        private boolean full;
        private boolean gone;
        private boolean closed;
        private int flushed;

        @Override
        public boolean isReady() throws IOException {
            if (gone) {
                throw new IOException("broken pipe");
            }
            return !full;
        }

        @Override
        public void write(byte[] bytes) {
            assertThat(full || closed).isFalse();
            text.append(new String(bytes, UTF_8));
        }

        @Override
        public void flush() {
            flushed = text.length();
        }

        @Override
        public void close() {
            closed = true;
        }

        List<JsonNode> events() {
            return text.substring(0, flushed)
                    .lines()
                    .filter(line -> !line.isEmpty())
                    .map(Reader::data)
                    .toList();
        }

        private static JsonNode data(String line) {
            assertThat(line).startsWith("data: ");
            try {
                return JSON.readTree(line.substring("data: ".length()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        List<String> kinds() {
            return events().stream().map(event -> event.get("kind").asText()).toList();
        }
    }

    private EventHub node(String name) {
        Map<String, UnaryOperator<JsonNode>> own = new HashMap<>();
        nodes.put(name, own);
        return new EventHub(
                clock,
                name,
                own::put,
                (question, argument) -> {
                    told.add(question);
                    nodes.keySet().stream()
                            .filter(node -> networkUp && !node.equals(name))
                            .forEach(node -> nodes.get(node).get(question).apply(argument));
                },
                new SimpleMeterRegistry());
    }

    private static Selection selection(Role role, Set<String> kinds, Set<String> groups) {
        return new Selection(role, kinds, Set.of(), groups, Set.of());
    }

    private Reader open(Selection selection) {
        Reader reader = new Reader();
        assertThat(hub.open(() -> reader, selection, () -> signedIn)).isTrue();
        clock.advance(EventHub.GATHERING);
        return reader;
    }

    private void publish(EventHub at, String kind, int times) {
        IntStream.range(0, times).forEach(number -> at.publish(Event.of(kind).with("number", number)));
    }

    private void pass(int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
    }

    @Test
    void helloComesFirstThenTheEventsInOrderAndAHeartbeatEveryTenSeconds() throws IOException {
        Reader reader = open(ALL);
        hub.publish(Event.of("call-started").call("c1").group(FIRE).with("type", "chat"));
        hub.publish(Event.of("emergency-started"));
        hub.publish(Event.of("call-ended"));
        clock.advance(EventHub.GATHERING);
        assertThat(reader.kinds()).containsExactly("hello", "call-started", "emergency-started", "call-ended");
        assertThat(reader.events().get(1))
                .hasToString(
                        "{\"time\":\"2030-01-01T00:00:00.050Z\",\"kind\":\"call-started\",\"call\":\"c1\",\"user\":null,"
                                + "\"group\":\"" + FIRE + "\",\"details\":{\"type\":\"chat\"}}");
        Described.assertKeysAreThoseOf("Event", reader.events().get(1));

        pass(21);

        assertThat(reader.kinds()).endsWith("call-ended", "heartbeat", "heartbeat");
    }

    @Test
    void noTextCanEndAFrameOrForgeOne() {
        Reader reader = open(ALL);
        String text = "<img src=x onerror=alert(1)>=1+1\"\r\n\ndata: {\"kind\":\"forged\"}\n\n";
        hub.publish(Event.of("call-left").call(text).with("client", text));
        pass(1);

        assertThat(reader.kinds()).containsExactly("hello", "call-left");
        assertThat(reader.events().get(1).at("/details/client").asText()).isEqualTo(text);
    }

    @Test
    void aReaderGetsWhatItAskedForAndItsRoleAllows() {
        Reader viewer = open(selection(Role.VIEWER, Set.of(), Set.of()));
        Reader prying = open(selection(Role.VIEWER, Set.of("changed"), Set.of()));
        Reader operator = open(selection(Role.OPERATOR, Set.of("changed", "signed-in"), Set.of()));
        Reader fire = open(selection(Role.VIEWER, Set.of(), Set.of(FIRE.toString())));
        Stream.of("signed-in", "sign-in-failed", "changed", "change-refused", "import-finished", "directory-changed")
                .map(Event::of)
                .forEach(hub::publish);
        hub.publish(Event.of("affiliated").group(FIRE));
        pass(1);

        assertThat(viewer.kinds()).containsExactly("hello", "directory-changed", "affiliated");
        assertThat(prying.kinds()).containsExactly("hello");
        assertThat(operator.kinds()).containsExactly("hello", "signed-in", "changed");
        assertThat(fire.kinds()).containsExactly("hello", "affiliated");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "emergency-started",
                "private-emergency-started",
                "imminent-peril-ended",
                "alert-raised",
                "alarm-raised"
            })
    void aStalledReaderDelaysNobodyAndMissesOnlyOrdinaryEvents(String urgent) {
        Reader stalled = open(ALL);
        Reader quick = open(ALL);
        stalled.full = true;
        publish(hub, urgent, 1);
        publish(hub, "floor-granted", 3 * Subscriber.ROOM);
        clock.advance(EventHub.GATHERING);
        assertThat(quick.kinds()).hasSize(2 + 3 * Subscriber.ROOM).doesNotContain("missed");

        stalled.full = false;
        pass(1);

        assertThat(stalled.kinds())
                .startsWith("hello", "missed", urgent, "floor-granted")
                .hasSize(3 + Subscriber.ROOM);
        assertThat(stalled.events().get(3).at("/details/number").asInt()).isEqualTo(2 * Subscriber.ROOM);
    }

    @Test
    void aFloodThatOutrunsTheHubCrowdsOutNoAlertOnAnyNode() {
        Reader reader = open(ALL);
        publish(other, "logged-on", 1);
        pass(1);

        publish(other, "alert-raised", 1);
        publish(other, "floor-granted", EventHub.INTAKE + 1);
        pass(1);

        assertThat(reader.kinds()).contains("alert-raised", "missed");
    }

    @Test
    void aStreamEndsWithItsReaderItsSessionALongStallOrTheServer() {
        Reader gone = open(ALL);
        Reader stalled = open(ALL);
        Reader signedOut = open(ALL);
        gone.gone = true;
        stalled.full = true;
        pass(29);
        assertThat(List.of(gone.closed, stalled.closed)).containsExactly(true, false);
        pass(2);
        assertThat(List.of(stalled.closed, signedOut.closed)).containsExactly(true, false);

        signedIn = false;
        publish(hub, "logged-on", 1);
        clock.advance(EventHub.GATHERING);
        assertThat(signedOut.closed).isTrue();
        assertThat(signedOut.text).doesNotContain("logged-on");

        signedIn = true;
        Reader last = open(ALL);
        last.full = true;
        hub.close();
        assertThat(last.closed).isTrue();
    }

    @Test
    void theStreamsAreBoundedAndAPlaceIsFreedWhenOneEnds() {
        List<Reader> readers =
                Stream.generate(() -> open(ALL)).limit(EventHub.MAX_STREAMS).toList();
        assertThat(hub.open(Reader::new, ALL, () -> true)).isFalse();

        readers.get(0).gone = true;
        pass(1);

        assertThat(hub.open(Reader::new, ALL, () -> true)).isTrue();
    }

    @Test
    void nodesExchangeEventsInBatchesAndOnlyWhileSomebodyListens() {
        int timers = clock.timers();
        publish(other, "logged-on", 5);
        assertThat(clock.timers()).isEqualTo(timers);
        pass(5);
        assertThat(told).isEmpty();

        Reader reader = open(ALL);
        publish(other, "logged-off", 100);
        pass(1);
        assertThat(reader.kinds()).hasSize(101).containsOnly("hello", "logged-off");
        assertThat(told).containsOnlyOnce(EventExchange.BATCH);

        reader.gone = true;
        clock.advance(EventExchange.LEASE.plusSeconds(2));
        told.clear();
        publish(other, "logged-on", 5);
        pass(5);
        assertThat(told).isEmpty();
    }

    @Test
    void aBatchThatIsLostBetweenNodesIsToldAsMissed() {
        Reader reader = open(ALL);
        for (String kind : List.of("first", "lost", "third")) {
            networkUp = !kind.equals("lost");
            publish(other, kind, 1);
            pass(1);
        }

        assertThat(reader.kinds()).containsExactly("hello", "first", "missed", "third");
    }
}
