package org.mcptt.participating.location;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.protocol.Refusal;

/** Keeps one client told of the areas that it is in (6.3.2.4). It lives in the user's mailbox. */
final class AreaNotices {
    /** Sends one notification. */
    interface Courier {
        CompletionStage<Optional<Refusal>> tell(Area.Subject subject, boolean entered);
    }

    private final Mailbox mailbox;
    private final Courier courier;
    private final Set<Area.Subject> confirmed = new HashSet<>();
    private final Set<Area.Subject> underWay = new HashSet<>();

    /** A notification that got no answer may have arrived, so the client could believe either. */
    private final Set<Area.Subject> doubtful = new HashSet<>();

    private Set<Area.Subject> inside = Set.of();
    private boolean stopped;

    AreaNotices(Mailbox mailbox, Courier courier) {
        this.mailbox = mailbox;
        this.courier = courier;
    }

    /** What was refused or lost before is tried again now. */
    void moved(Set<Area.Subject> now) {
        inside = now;
        Stream.of(confirmed, doubtful, inside)
                .flatMap(Set::stream)
                .distinct()
                .toList()
                .forEach(this::reconcile);
    }

    /** The client may have restarted and forgotten what it was told, so the next report tells it again. */
    void doubt() {
        doubtful.addAll(confirmed);
    }

    void stop() {
        stopped = true;
    }

    /** One notification about a subject at a time, so that an exit cannot overtake its entry. */
    private void reconcile(Area.Subject subject) {
        boolean entered = inside.contains(subject);
        boolean due = entered != confirmed.contains(subject) || doubtful.contains(subject);
        if (due && !stopped && underWay.add(subject)) {
            courier.tell(subject, entered).thenAcceptAsync(refusal -> answered(subject, entered, refusal), mailbox);
        }
    }

    private void answered(Area.Subject subject, boolean entered, Optional<Refusal> refusal) {
        underWay.remove(subject);
        if (refusal.isEmpty()) {
            doubtful.remove(subject);
            if (entered) {
                confirmed.add(subject);
            } else {
                confirmed.remove(subject);
            }
        } else if (refusal.get().status() == 408) {
            doubtful.add(subject);
        }
        if (entered != inside.contains(subject)) {
            reconcile(subject);
        }
    }
}
