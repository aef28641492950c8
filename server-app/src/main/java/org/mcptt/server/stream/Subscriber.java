package org.mcptt.server.stream;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;

/** One open stream. It belongs to the mailbox of the {@link EventHub}. */
final class Subscriber {
    static final int ROOM = 1000;
    static final Duration HEARTBEAT = Duration.ofSeconds(10);
    static final Duration MAX_STALL = Duration.ofSeconds(30);

    private final Outlet outlet;
    private final Selection selection;
    private final BooleanSupplier signedIn;
    private final Runnable onMissed;
    private final Backlog<Notice> backlog = new Backlog<>(ROOM);
    private boolean greeted;
    private Instant lastBeat;
    private Instant lastReady;

    Subscriber(Outlet outlet, Selection selection, BooleanSupplier signedIn, Runnable onMissed, Instant now) {
        this.outlet = outlet;
        this.selection = selection;
        this.signedIn = signedIn;
        this.onMissed = onMissed;
        lastBeat = now;
        lastReady = now;
    }

    void offer(Notice notice) {
        if (selection.takes(notice)) {
            backlog.add(notice, Notice.isUrgent(notice.kind()));
        }
    }

    void markGap() {
        backlog.markGap();
    }

    /** Writes as much as the connection takes, and returns whether the stream is to stay open. */
    boolean serve(Instant now) {
        if (!signedIn.getAsBoolean()) {
            return false;
        }
        try {
            while (outlet.isReady()) {
                lastReady = now;
                Notice next = next(now);
                if (next == null) {
                    outlet.flush();
                    break;
                }
                outlet.write(next.frame());
            }
            return Duration.between(lastReady, now).compareTo(MAX_STALL) < 0;
        } catch (IOException gone) {
            return false;
        }
    }

    private @Nullable Notice next(Instant now) {
        if (!greeted) {
            greeted = true;
            return Notice.of(Event.of("hello"), now);
        }
        if (backlog.takeGap()) {
            onMissed.run();
            return Notice.of(Event.of("missed"), now);
        }
        if (Duration.between(lastBeat, now).abs().compareTo(HEARTBEAT) >= 0) {
            lastBeat = now;
            return Notice.of(Event.of("heartbeat"), now);
        }
        return backlog.poll();
    }

    void close() {
        outlet.close();
    }
}
