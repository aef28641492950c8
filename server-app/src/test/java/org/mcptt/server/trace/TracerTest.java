package org.mcptt.server.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.trace.Recording.CORE;
import static org.mcptt.server.trace.Recording.SERVER;
import static org.mcptt.server.trace.Recording.refused;
import static org.mcptt.server.trace.Recording.request;
import static org.mcptt.server.trace.Recording.started;
import static org.mcptt.server.trace.Recording.user;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.server.Everywhere;
import org.mcptt.server.listing.Described;
import org.mcptt.server.listing.Page;
import org.mcptt.server.listing.PageRequest;

class TracerTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final Everywhere everywhere = new Everywhere();
    private final Tracer tracer = tracer(32 << 20);
    private final TraceListing traces =
            new TraceListing(tracer, everywhere, "127.0.0.1:5060", id -> Optional.of(MARKUP));
    private final RefusalListing refusals = new RefusalListing(tracer, everywhere);

    private Tracer tracer(long memory) {
        return new Tracer(
                memory, Recording.senders(), id -> false, everywhere, InstantSource.fixed(Instant.EPOCH), metrics);
    }

    @AfterEach
    void close() throws Exception {
        tracer.close();
    }

    @Test
    void aRefusalAndItsLadderAreAsDescribedAndKeepTextAsTextButNoToken() throws IOException {
        SipMessage message = request("PUBLISH", "c", "alice", McpttInfo.EMPTY.with(Parameter.ACCESS_TOKEN, "hush"));
        tracer.take(Recording.sip(message, false));
        tracer.take(refused(message, true, Refusal.of(400, MARKUP + " eyJhbGciOiJSUzI1NiJ9.hush")));

        ObjectNode refusal = refusals.refusals(List.of(user("alice")), List.of(), PageRequest.of(null, null))
                .items()
                .get(0);
        ObjectNode ladder = traces.ladder(refusal.path("trace").asText()).orElseThrow();
        Described.assertKeysAreThoseOf("Refusal", refusal);
        Described.assertKeysAreThoseOf("Trace", ladder);
        Described.assertKeysAreThoseOf("TraceParty", ladder.at("/parties/0"));
        Described.assertKeysAreThoseOf("TraceMessage", ladder.at("/messages/0"));
        assertThat(refusal.path("cause").asText()).contains(MARKUP).doesNotContain("hush");
        assertThat(ladder.toString()).contains("mcptt-access-token").doesNotContain("hush");
    }

    @Test
    void refusalsArePagedTheLatestFirstAndFiltered() {
        for (int i = 0; i < 5; i++) {
            tracer.take(Event.of("invitation-failed")
                    .call("c" + i)
                    .user(user("u" + i))
                    .group(i % 2 == 0 ? Recording.GROUP : null)
                    .with("status", 486));
        }

        Page first = refusals.refusals(List.of(), List.of(Recording.GROUP), new PageRequest(2, null));
        Page second = refusals.refusals(List.of(), List.of(Recording.GROUP), new PageRequest(2, first.after()));
        assertThat(first.items()).extracting(item -> item.path("call").asText()).containsExactly("c4", "c2");
        assertThat(second.items())
                .extracting(item -> item.path("call").asText())
                .containsExactly("c0");
        assertThat(second.after()).isNull();
        assertThat(second.items().get(0).path("trace").isNull())
                .as("a trace that is not kept")
                .isTrue();
    }

    @Test
    void aTracerThatFallsBehindShedsJunkFirstAndOwnsUpToWhatACallLoses() {
        tracer.take(started("c", "alice", "normal"));
        whileStalled(() -> {
            flood(Capture.Protocol.SIP, null);
            tracer.take(capture(Capture.Protocol.FLOOR, "c", 10));
        });
        assertThat(metrics.get("mcptt.trace.dropped").counter().count()).isPositive();
        assertThat(traces.ladder("c").orElseThrow().path("messages")).hasSize(1);
        assertThat(traces.ladder("c").orElseThrow().path("truncated").asBoolean())
                .isFalse();

        whileStalled(() -> flood(Capture.Protocol.FLOOR, "another"));
        assertThat(traces.ladder("c").orElseThrow().path("truncated").asBoolean())
                .isTrue();
    }

    @Test
    void withNoMemoryThereAreRefusalsButNoTraces() throws Exception {
        try (Tracer off = tracer(0)) {
            TraceListing none = new TraceListing(off, everywhere, "", id -> Optional.empty());
            off.take(started("c", "alice", "normal"));
            off.take(refused(request("INVITE", "c", "alice", McpttInfo.EMPTY), true, Refusal.of(403)));
            assertThat(new RefusalListing(off, everywhere)
                            .refusals(List.of(), List.of(), PageRequest.of(null, null))
                            .items())
                    .hasSize(1);
            assertThat(none.ladder("c")).isEmpty();
            assertThat(none.whyNone()).contains("trace.memory-mib is 0");
        }
    }

    private void flood(Capture.Protocol protocol, String call) {
        Capture large = capture(protocol, call, 60_000);
        for (long bytes = 0; bytes < 2 * Tracer.MAX_WAITING_BYTES; bytes += large.bytes().length) {
            tracer.take(large);
        }
    }

    private static Capture capture(Capture.Protocol protocol, String call, int bytes) {
        return new Capture(protocol, "UDP", SERVER, CORE, false, new byte[bytes], call, null);
    }

    /** The steps run on the tracer's own thread, so nothing leaves its queue meanwhile. */
    private void whileStalled(Runnable steps) {
        tracer.read(recorder -> {
            steps.run();
            return true;
        });
    }
}
