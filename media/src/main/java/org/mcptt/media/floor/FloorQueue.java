package org.mcptt.media.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mcptt.protocol.floor.QueueInfo;

/** The active floor request queue: highest priority first, and in order of arrival within a priority. */
final class FloorQueue {
    private final List<FloorRequest> requests = new ArrayList<>();

    /** Replaces the participant's earlier request, if it has one. */
    void add(FloorRequest request) {
        remove(request.participant());
        int place = 0;
        while (place < requests.size() && requests.get(place).priority() >= request.priority()) {
            place++;
        }
        requests.add(place, request);
    }

    boolean remove(FloorParticipant participant) {
        return requests.removeIf(request -> request.participant() == participant);
    }

    /** Takes out, and returns, the participants that did not negotiate queueing. */
    List<FloorParticipant> removeThoseThatCannotQueue() {
        List<FloorParticipant> removed = requests.stream()
                .map(FloorRequest::participant)
                .filter(participant -> !participant.terms().queueing())
                .toList();
        removed.forEach(this::remove);
        return removed;
    }

    Optional<FloorRequest> takeHead() {
        return requests.isEmpty() ? Optional.empty() : Optional.of(requests.remove(0));
    }

    Optional<FloorRequest> of(FloorParticipant participant) {
        return requests.stream()
                .filter(request -> request.participant() == participant)
                .findFirst();
    }

    boolean holdsPriority(int atLeast) {
        return !requests.isEmpty() && requests.get(0).priority() >= atLeast;
    }

    int size() {
        return requests.size();
    }

    QueueInfo placeOf(FloorParticipant participant) {
        return of(participant)
                .map(request -> place(requests.indexOf(request)))
                .orElse(new QueueInfo(QueueInfo.NOT_QUEUED, 0));
    }

    /** Tells each participant whose place is not the one that it last heard. */
    void announcePlaces() {
        for (int i = 0; i < requests.size(); i++) {
            requests.get(i).participant().queuedAt(place(i));
        }
    }

    private QueueInfo place(int index) {
        return new QueueInfo(
                index < QueueInfo.MAX_POSITION ? index + 1 : QueueInfo.UNDISCLOSED,
                requests.get(index).priority());
    }
}
