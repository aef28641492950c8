package org.mcptt.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.event.Event;
import org.mcptt.persistence.ChangeStore;
import org.mcptt.server.listing.ChangeListing;
import org.mcptt.server.listing.Described;
import org.mcptt.server.listing.PageRequest;

class ChangeLogTest {
    private static final Actor ALICE = new Actor("alice", Role.OPERATOR, "127.0.0.1");

    private final List<ChangeStore.Entry> entries = new ArrayList<>();
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private Instant now = Instant.parse("2026-01-01T03:00:00Z");
    private boolean taken = true;
    private final ChangeStore store = new ChangeStore() {
        @Override
        public CompletionStage<Boolean> add(Entry entry) {
            entries.add(entry);
            return CompletableFuture.completedFuture(taken);
        }

        @Override
        public List<Numbered> page(String actor, String text, long below, int limit) {
            return entries.stream().map(entry -> new Numbered(1, entry)).toList();
        }
    };
    private final ChangeLog log = new ChangeLog(store, () -> now, meters);

    private double dropped(String reason) {
        return meters.get("mcptt.changes.dropped")
                .tag("reason", reason)
                .counter()
                .count();
    }

    @Test
    void anEntryIsOneLineInTheLogAndPlainTextInTheList() throws Exception {
        String hostile = "<img src=x onerror=alert(1)>\n\"=1+1";
        List<String> lines = new ArrayList<>();
        AutoCloseable listening = Event.listen(event -> lines.add(event.toString()));
        try (listening) {
            log.record(ALICE, "put-user", "users/a", 200, hostile);
        }

        assertThat(lines)
                .contains(
                        "event=changed actor=alice role=operator source=127.0.0.1 action=put-user target=users/a status=200 detail=\"<img src=x onerror=alert(1)>\\u000a\\\"=1+1\"");
        JsonNode item = new ChangeListing(store)
                .changes("", "", PageRequest.of(null, null))
                .items()
                .get(0);
        assertThat(item.get("detail").asText()).isEqualTo(hostile);
        Described.assertKeysAreThoseOf("Change", item);
    }

    @Test
    void refusalsAreLimitedAndChangesNever() {
        Actor stranger = Actor.stranger("127.0.0.1");
        for (int i = 0; i <= ChangeLog.REFUSAL_BURST; i++) {
            log.record(stranger, "drain", "drain", 401, "");
            log.record(stranger, ChangeLog.SIGN_IN, "session", 401, "");
            log.record(ALICE, "drain", "drain", 403, "");
            log.record(new Actor("wall", Role.VIEWER, "127.0.0.1"), "change-password", "session/password", 400, "");
            log.record(ALICE, "end-call", "calls/a", 204, "");
        }
        assertThat(dropped("rate")).isEqualTo(4);
        assertThat(entries).filteredOn(entry -> entry.status() == 204).hasSize(ChangeLog.REFUSAL_BURST + 1);

        entries.clear();
        now = now.plus(ChangeLog.REFUSAL_INTERVAL);
        log.record(stranger, "drain", "x".repeat(30_000), 401, "");
        assertThat(entries)
                .singleElement()
                .satisfies(entry -> assertThat(entry.target()).hasSizeLessThan(1200));
    }

    @Test
    void anEntryThatIsNeverStoredIsCounted() {
        log.record(ALICE, "end-call", "calls/a", 204, "");
        taken = false;
        log.record(ALICE, "end-call", "calls/b", 204, "");

        assertThat(dropped("database")).isEqualTo(1);
    }
}
