package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** The running calls and then the ended ones, each with the latest start first. */
public final class CallListing {
    /** Either "running.MILLISECONDS.ID" or "ended.ID", of the last call on a page. */
    private static final Pattern CURSOR =
            Pattern.compile("(?:running\\.(?<started>\\d{1,18})|ended)\\.(?<id>[!-~]{1,255})");

    private final Supplier<CompletionStage<List<RunningCall>>> running;
    private final CallRecordStore records;

    /** Which calls are wanted. */
    public enum State implements Keyword {
        ALL,
        RUNNING,
        ENDED;

        /** Reads a query parameter; throws {@link MalformedException}. */
        public static State of(@Nullable String text) {
            if (text == null || text.isEmpty()) {
                return ALL;
            }
            return Keyword.find(State.class, text)
                    .orElseThrow(() ->
                            new MalformedException("state must be running, ended or all, not " + Printable.of(text)));
        }
    }

    /** A page of calls, and the cursor of the next if there is one. */
    record Selection(List<RunningCall> calls, @Nullable String after) {}

    private record Position(long startedMillis, String id) {
        static final Comparator<Position> LATEST_FIRST = Comparator.comparingLong(Position::startedMillis)
                .thenComparing(Position::id)
                .reversed();

        static Position of(RunningCall call) {
            return new Position(
                    call.call().started().toEpochMilli(), call.call().id());
        }
    }

    public CallListing(Supplier<CompletionStage<List<RunningCall>>> running, CallRecordStore records) {
        this.running = running;
        this.records = records;
    }

    /** Of the running calls, only those that have this priority now. */
    public CallListing atPriority(CallPriority priority) {
        return new CallListing(
                () -> running.get()
                        .thenApply(calls -> calls.stream()
                                .filter(view -> view.priority() == priority)
                                .toList()),
                records);
    }

    public Page calls(State state, PageRequest request) {
        return calls(state, CallFilter.ALL, request);
    }

    public Page calls(State state, CallFilter filter, PageRequest request) {
        Selection page = select(state, filter, request);
        return new Page(page.calls().stream().map(CallListing::item).toList(), page.after());
    }

    /** A few words on a running call, for the audit log. Empty too if the calls cannot be listed, which must not keep one from being ended. */
    public Optional<String> summary(String id) {
        try {
            return findRunning(id)
                    .map(RunningCall::call)
                    .map(call -> call.type() + " call" + (call.group() == null ? "" : " of " + call.group()) + " that "
                            + call.initiator() + " started");
        } catch (UnavailableException e) {
            return Optional.empty();
        }
    }

    Optional<RunningCall> findRunning(String id) {
        return Answers.await(running.get()).stream()
                .filter(view -> view.call().id().equals(id))
                .findFirst();
    }

    Optional<RunningCall> findEnded(String id) {
        return stored(() -> records.find(id)).map(call -> new RunningCall(call, Optional.empty()));
    }

    Selection select(State state, CallFilter filter, PageRequest request) {
        Position afterRunning = null;
        String afterEnded = null;
        if (request.after() != null) {
            Matcher cursor = CURSOR.matcher(request.after());
            if (!cursor.matches()) {
                throw request.badCursor();
            } else if (cursor.group("started") == null) {
                afterEnded = cursor.group("id");
            } else {
                afterRunning = new Position(Long.parseLong(cursor.group("started")), cursor.group("id"));
            }
        }
        List<RunningCall> calls = new ArrayList<>();
        if (state != State.ENDED && afterEnded == null) {
            calls.addAll(runningAfter(filter, afterRunning));
        }
        if (state != State.RUNNING && calls.size() <= request.limit()) {
            // One more than fits tells whether there is another page. A call may have ended since it was listed above.
            Set<String> listed = calls.stream().map(call -> call.call().id()).collect(Collectors.toSet());
            ended(filter, afterEnded, request.limit() + 1).stream()
                    .filter(call -> !listed.contains(call.id()))
                    .forEach(call -> calls.add(new RunningCall(call, Optional.empty())));
        }
        return new Selection(
                calls.stream().limit(request.limit()).toList(),
                calls.size() > request.limit()
                        ? cursor(calls.get(request.limit() - 1).call())
                        : null);
    }

    private List<RunningCall> runningAfter(CallFilter filter, @Nullable Position after) {
        return Answers.await(running.get()).stream()
                .filter(view -> filter.matches(view.call()))
                .filter(call -> after == null || Position.LATEST_FIRST.compare(Position.of(call), after) > 0)
                .sorted(Comparator.comparing(Position::of, Position.LATEST_FIRST))
                .toList();
    }

    private List<CallRecord> ended(CallFilter filter, @Nullable String afterId, int limit) {
        return stored(() -> records.page(filter, afterId, limit));
    }

    private static <T> T stored(Supplier<T> query) {
        try {
            return query.get();
        } catch (RuntimeException e) {
            throw new UnavailableException("The database does not answer; state=running works without it.", e);
        }
    }

    private static String cursor(CallRecord call) {
        return (call.ended() == null ? "running." + call.started().toEpochMilli() : "ended") + "." + call.id();
    }

    static ObjectNode item(RunningCall view) {
        CallRecord call = view.call();
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("id", call.id())
                .put("state", (call.ended() == null ? State.RUNNING : State.ENDED).keyword())
                .put("group", Objects.toString(call.group(), null))
                .put("type", call.type().toString())
                .put("broadcast", call.broadcast())
                .put("initiator", call.initiator().toString())
                .put("talker", view.talker().map(Identity::toString).orElse(null))
                .put("started", Times.text(call.started()))
                .put("ended", Times.text(call.ended()))
                .put("end-reason", call.endReason())
                .put("priority", call.ended() == null ? view.priority().keyword() : null);
        ArrayNode talkers = item.putArray("talkers");
        view.talkers().forEach(talker -> talkers.add(talker.toString()));
        ArrayNode legs = item.putArray("legs");
        for (CallRecord.LegRecord leg : call.legs()) {
            ClientId client = leg.client();
            legs.addObject()
                    .put("user", leg.user().toString())
                    .put("client", client == null ? null : client.value())
                    .put("invited", leg.invited())
                    .put("joined", Times.text(leg.joined()))
                    .put("left", Times.text(leg.left()))
                    .put("status", leg.status() == 0 ? null : Integer.valueOf(leg.status()))
                    .put("reason", leg.reason());
        }
        return item;
    }
}
