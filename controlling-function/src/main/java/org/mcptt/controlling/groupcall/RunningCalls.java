package org.mcptt.controlling.groupcall;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All calls, by session identity, for any thread. A call that ends leaves its record. */
public final class RunningCalls {
    public static final String SESSION_PREFIX = "focus-";

    private static final Logger LOG = LoggerFactory.getLogger(RunningCalls.class);

    /** By the user part alone: a client may drop the port or change the parameters when it sends the URI back. */
    private final Map<String, Call> calls = new ConcurrentHashMap<>();

    private final CallRecordStore records;
    private final Counter started;
    private final Timer setUp;
    private volatile BiConsumer<Identity, Optional<PriorityCall>> onPriorityCall = (group, call) -> {};
    private volatile boolean draining;
    private volatile boolean stopping;
    private final Map<EndReason, Counter> ended = new EnumMap<>(EndReason.class);

    /** A group call or a private one. Any thread may call. */
    public interface Call {
        String id();

        Identity session();

        Optional<Identity> groupId();

        CompletableFuture<RunningCall> view();

        CompletableFuture<Void> end(String operator);
    }

    public RunningCalls(CallRecordStore records, MeterRegistry metrics) {
        this.records = records;
        Gauge.builder("mcptt.calls", calls::size).description("Running calls").register(metrics);
        started = Counter.builder("mcptt.calls.started")
                .description("Calls started")
                .register(metrics);
        setUp = Timer.builder("mcptt.call.setup")
                .description("Time from a caller's invitation to its answer")
                .serviceLevelObjectives(LongStream.of(2, 5, 10, 20, 50, 100, 200, 300, 500, 1000, 2000, 5000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(metrics);
        for (EndReason reason : EndReason.values()) {
            ended.put(
                    reason,
                    Counter.builder("mcptt.calls.ended")
                            .description("Calls ended")
                            .tag("reason", reason.keyword())
                            .register(metrics));
        }
    }

    /** Whether a URI has the form of the controlling function's session identities. */
    public static boolean isSession(Identity target) {
        return target.user().startsWith(SESSION_PREFIX);
    }

    public Optional<Identity> groupOf(Identity session) {
        return Optional.ofNullable(calls.get(session.user())).flatMap(Call::groupId);
    }

    /** Asks each call's mailbox for its state. */
    public CompletionStage<List<RunningCall>> snapshot() {
        List<CompletableFuture<RunningCall>> views =
                calls.values().stream().map(Call::view).toList();
        return CompletableFuture.allOf(views.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> views.stream()
                        .map(CompletableFuture::join)
                        .filter(view -> view.call().ended() == null)
                        .toList());
    }

    /** Ends a call for an operator. The stage completes with whether it was running. */
    public CompletionStage<Boolean> end(String id, String operator) {
        return calls.values().stream()
                .filter(call -> call.id().equals(id))
                .findAny()
                .map(call -> call.end(operator).thenApply(done -> true))
                .orElseGet(() -> CompletableFuture.completedFuture(false));
    }

    public int size() {
        return calls.size();
    }

    public boolean hasCall(Identity group) {
        return calls.values().stream().anyMatch(call -> call.groupId().equals(Optional.of(group)));
    }

    /** From now on, only emergency and imminent peril calls start. */
    public void drain() {
        draining = true;
    }

    public void requireRoomForOrdinaryCall() {
        RefusedException.require(!draining, Refusal.draining());
    }

    /** Ends every call, as the server stops. The listener is left to think that the priority calls go on. */
    public CompletionStage<Void> endAll() {
        stopping = true;
        return CompletableFuture.allOf(
                calls.values().stream().map(call -> call.end("shutdown")).toArray(CompletableFuture<?>[]::new));
    }

    /** The listener hears, in the group's mailbox, when a group has a priority call and when it no longer has. */
    public void onPriorityCall(BiConsumer<Identity, Optional<PriorityCall>> listener) {
        onPriorityCall = listener;
    }

    void priorityCall(Identity group, Optional<PriorityCall> call) {
        if (call.isPresent() || !stopping) {
            onPriorityCall.accept(group, call);
        }
    }

    public void add(Call call) {
        calls.put(call.session().user(), call);
        started.increment();
    }

    public void setUpIn(Duration time) {
        setUp.record(time);
    }

    public void remove(Call call, EndReason reason, CallRecord record) {
        calls.remove(call.session().user());
        Objects.requireNonNull(ended.get(reason)).increment();
        records.add(record).whenComplete((done, failure) -> {
            if (failure != null) {
                LOG.warn("The record of call {} was not stored: {}", record.id(), failure.toString());
            }
        });
    }
}
