package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.server.listing.CallListing.State;

class CallListingTest {
    private static final Identity ALICE = Identity.of("sip:alice@example.org");
    private static final Identity FIRE = Identity.of("sip:fire@example.org");
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");
    private static final PageRequest FIRST = PageRequest.of(null, null);

    /** Records in the order given; null for a database that is down. */
    private record Stored(@Nullable List<CallRecord> calls) implements CallRecordStore {
        @Override
        public CompletionStage<Void> add(CallRecord call) {
            throw new AssertionError("a listing does not write");
        }

        @Override
        public List<CallRecord> page(@Nullable String afterId, int limit) {
            if (calls == null) {
                throw new IllegalStateException("connection refused");
            }
            int after = calls.stream().map(CallRecord::id).toList().indexOf(afterId);
            return calls.stream().skip(after + 1L).limit(limit).toList();
        }
    }

    private static CallRecord call(String id, int startSecond, boolean ended) {
        return new CallRecord(
                id,
                FIRE,
                GroupType.PREARRANGED,
                false,
                ALICE,
                NOON.plusSeconds(startSecond),
                ended ? NOON.plusSeconds(99) : null,
                ended ? "inactivity" : null,
                List.of(new CallRecord.LegRecord(ALICE, null, true, null, null, ended ? 486 : 0, "")));
    }

    private static CallListing listing(List<CallRecord> running, @Nullable List<CallRecord> ended) {
        return new CallListing(
                () -> CompletableFuture.completedFuture(running.stream()
                        .map(call -> new RunningCall(call, Optional.of(ALICE), List.of(ALICE), CallPriority.EMERGENCY))
                        .toList()),
                new Stored(ended));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void runningCallsComeFirstWhateverThePageSize(int limit) {
        CallListing listing = listing(
                List.of(call("r1", 1, false), call("r3", 2, false), call("r2", 2, false)),
                List.of(call("e2", 9, true), call("e1", 0, true)));

        assertThat(Pager.ids(limit, page -> listing.calls(State.ALL, page)))
                .containsExactly("r3", "r2", "r1", "e2", "e1");
        assertThat(Pager.ids(limit, page -> listing.calls(State.RUNNING, page))).containsExactly("r3", "r2", "r1");
        assertThat(Pager.ids(limit, page -> listing.calls(State.ENDED, page))).containsExactly("e2", "e1");
    }

    @Test
    void aFilterAppliesToRunningAndEndedCallsAlike() {
        CallListing listing = listing(
                List.of(call("r1", 1, false), call("r2", 2, false), call("r3", 3, false)),
                List.of(call("e3", 3, true), call("e2", 2, true), call("e1", 1, true)));
        CallFilter second = new CallFilter(ALICE, FIRE, NOON.plusSeconds(2), NOON.plusSeconds(3));

        assertThat(Pager.ids(1, page -> listing.calls(State.ALL, second, page))).containsExactly("r2", "e2");
        assertThat(listing.calls(State.ALL, new CallFilter(FIRE, null, null, null), FIRST)
                        .items())
                .isEmpty();
        assertThat(listing.calls(State.ALL, new CallFilter(null, ALICE, null, null), FIRST)
                        .items())
                .isEmpty();
    }

    @Test
    void aCallThatEndsWhileAPageIsMadeIsOnItOnce() {
        CallListing listing = listing(List.of(call("a", 1, false)), List.of(call("a", 1, true)));

        assertThat(listing.calls(State.ALL, FIRST).items()).hasSize(1);
    }

    @Test
    void aCallShowsItsTalkerOrHowItEnded() throws IOException {
        List<? extends JsonNode> calls = listing(List.of(call("a", 1, false)), List.of(call("b", 0, true)))
                .calls(State.ALL, FIRST)
                .items();

        assertThat(Stream.of("/state", "/talker", "/end-reason", "/legs/0/status")
                        .map(key -> calls.get(0).at(key).asText()))
                .containsExactly("running", "sip:alice@example.org", "null", "null");
        assertThat(Stream.of("/state", "/talker", "/end-reason", "/legs/0/status")
                        .map(key -> calls.get(1).at(key).asText()))
                .containsExactly("ended", "null", "inactivity", "486");
        assertThat(calls)
                .extracting(call -> call.get("priority").asText() + " " + call.get("talkers"))
                .containsExactly("emergency [\"sip:alice@example.org\"]", "null []");
        Described.assertKeysAreThoseOf("Call", calls.get(0));
        Described.assertKeysAreThoseOf("Leg", calls.get(0).at("/legs/0"));
    }

    @Test
    void runningCallsAreListedWithoutTheDatabase() {
        CallListing listing = listing(List.of(call("a", 1, false)), null);

        assertThat(listing.calls(State.RUNNING, FIRST).items()).hasSize(1);
        assertThatThrownBy(() -> listing.calls(State.ALL, FIRST)).isInstanceOf(UnavailableException.class);
    }

    @Test
    void aBadStateOrCursorIsNamed() {
        assertThatThrownBy(() -> State.of("over")).hasMessage("state must be running, ended or all, not over");
        assertThatThrownBy(() -> listing(List.of(), List.of()).calls(State.ALL, new PageRequest(1, "running.x.y")))
                .isInstanceOf(MalformedException.class);
    }
}
