package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.mcptt.controlling.groupcall.RunningCall;
import org.mcptt.domain.store.CallRecord;

/** One call in full: what call control has recorded, joined to what the media plane has measured. */
public final class CallView {
    /** How often, and how far apart, the store is asked for a record that may be on its way. */
    private static final int ATTEMPTS = 20;

    private static final Duration INTERVAL = Duration.ofMillis(50);

    private final CallListing calls;
    private final Function<String, Optional<JsonNode>> media;

    /** The function gives a call's {@link CallDetailJson}, from whichever node has it. */
    public CallView(CallListing calls, Function<String, Optional<JsonNode>> media) {
        this.calls = calls;
        this.media = media;
    }

    /** It blocks. */
    public Optional<ObjectNode> of(String id) {
        Optional<RunningCall> call = calls.findRunning(id).or(() -> calls.findEnded(id));
        Optional<JsonNode> detail = media.apply(id);
        // Whoever hears that a call has ended asks at once, and may be quicker than the writing of its record.
        for (int attempt = 0; attempt < ATTEMPTS && call.isEmpty() && detail.isPresent(); attempt++) {
            LockSupport.parkNanos(INTERVAL.toNanos());
            call = calls.findEnded(id);
        }
        return call.map(found -> join(found, detail.orElse(MissingNode.getInstance())));
    }

    private static ObjectNode join(RunningCall call, JsonNode detail) {
        ObjectNode item = CallListing.item(call).put("detail", !detail.isMissingNode());
        for (String list : List.of("queue", "bursts")) {
            detail.path(list).forEach(item.putArray(list)::add);
        }
        Map<Integer, JsonNode> figures = figuresByLeg(call.call().legs(), detail.path("legs"));
        for (int i = 0; i < call.call().legs().size(); i++) {
            ((ObjectNode) item.path("legs").get(i)).set("media", figures.get(i));
        }
        return item;
    }

    /**
     * The media plane knows users but not clients, and a user may have many legs. Call control notes a leg as joined
     * just after the media plane has, so each set of figures is that of the user's next leg to join.
     */
    private static Map<Integer, JsonNode> figuresByLeg(List<CallRecord.LegRecord> legs, JsonNode measured) {
        Map<String, Queue<Joining>> byUser = new HashMap<>();
        for (int i = 0; i < legs.size(); i++) {
            Instant joined = legs.get(i).joined();
            if (joined != null) {
                byUser.computeIfAbsent(
                                legs.get(i).user().toString(), user -> new PriorityQueue<>(Joining.EARLIEST_FIRST))
                        .add(new Joining(joined, i));
            }
        }
        Map<Integer, JsonNode> figures = new HashMap<>();
        for (JsonNode leg : measured) {
            Queue<Joining> waiting = byUser.getOrDefault(leg.path("user").asText(), new ArrayDeque<>());
            Joining next = waiting.poll();
            while (next != null
                    && next.time().toEpochMilli() < leg.path("joined").asLong()) {
                next = waiting.poll();
            }
            if (next != null) {
                figures.put(next.leg(), leg.path("media"));
            }
        }
        return figures;
    }

    private record Joining(Instant time, int leg) {
        static final Comparator<Joining> EARLIEST_FIRST =
                Comparator.comparing(Joining::time).thenComparingInt(Joining::leg);
    }
}
