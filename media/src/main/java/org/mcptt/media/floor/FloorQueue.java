package org.mcptt.media.floor;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.protocol.floor.QueueInfo;

/** The active floor request queue: highest rank first, and in order of arrival within a rank. */
final class FloorQueue {
    /** Ranks change, so the order of arrival is what is kept. */
    private final Map<FloorParticipant, FloorRequest> arrivals = new LinkedHashMap<>();

    /** Replaces the participant's earlier request, if it has one. */
    void add(FloorRequest request) {
        remove(request.participant());
        arrivals.put(request.participant(), request);
    }

    /** Lowers a request that asks for more than its participant now may. It keeps its place among its new equals. */
    void limit(FloorParticipant participant) {
        int most = participant.terms().maxPriority();
        arrivals.computeIfPresent(
                participant, (asker, request) -> new FloorRequest(asker, Math.min(request.priority(), most)));
    }

    boolean remove(FloorParticipant participant) {
        return arrivals.remove(participant) != null;
    }

    /** A copy, with the head first. */
    List<FloorRequest> inOrder() {
        return arrivals.values().stream()
                .sorted(Comparator.comparingInt(FloorRequest::rank).reversed())
                .toList();
    }

    /** Who waits, and at what priority, with the head first. */
    Map<FloorParticipant, Integer> priorities() {
        Map<FloorParticipant, Integer> priorities = new LinkedHashMap<>();
        inOrder().forEach(request -> priorities.put(request.participant(), request.statedPriority()));
        return priorities;
    }

    Optional<FloorRequest> of(FloorParticipant participant) {
        return Optional.ofNullable(arrivals.get(participant));
    }

    int size() {
        return arrivals.size();
    }

    QueueInfo placeOf(FloorParticipant participant) {
        return of(participant)
                .map(request -> place(inOrder().indexOf(request), request))
                .orElse(new QueueInfo(QueueInfo.NOT_QUEUED, 0));
    }

    /** Tells each participant whose place is not the one that it last heard. */
    void announcePlaces() {
        List<FloorRequest> requests = inOrder();
        for (int i = 0; i < requests.size(); i++) {
            requests.get(i).participant().queuedAt(place(i, requests.get(i)));
        }
    }

    private static QueueInfo place(int index, FloorRequest request) {
        return new QueueInfo(
                index < QueueInfo.MAX_POSITION ? index + 1 : QueueInfo.UNDISCLOSED, request.statedPriority());
    }
}
