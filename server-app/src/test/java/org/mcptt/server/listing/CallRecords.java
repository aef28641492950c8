package org.mcptt.server.listing;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.Identity;

/** Ended calls in memory, the latest first. */
final class CallRecords implements CallRecordStore {
    static final Identity ALICE = Identity.of("sip:alice@example.org");
    static final Identity FIRE = Identity.of("sip:fire@example.org");
    static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

    final List<CallRecord> calls = new ArrayList<>();
    /** Runs before each read. */
    Runnable onRead = () -> {};

    static CallRecord call(String id, CallRecord.LegRecord... legs) {
        return new CallRecord(
                id, FIRE, GroupType.CHAT, false, ALICE, NOON, NOON.plusMillis(61_600), "inactivity", List.of(legs));
    }

    CallListing listing(CallRecord... running) {
        return new CallListing(
                () -> CompletableFuture.completedFuture(Stream.of(running)
                        .map(call -> new RunningCall(call, Optional.empty()))
                        .toList()),
                this);
    }

    @Override
    public CompletionStage<Void> add(CallRecord call) {
        calls.add(call);
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public List<CallRecord> page(@Nullable String afterId, int limit) {
        onRead.run();
        int after = calls.stream().map(CallRecord::id).toList().indexOf(afterId);
        return calls.stream().skip(after + 1L).limit(limit).toList();
    }
}
