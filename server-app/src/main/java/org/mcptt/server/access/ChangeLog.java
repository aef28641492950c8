package org.mcptt.server.access;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.UUID;
import org.mcptt.domain.event.Event;
import org.mcptt.persistence.ChangeStore;

/** Tells of each change and sign-in in an event, and stores it. It never blocks, and any thread may call. */
public final class ChangeLog {
    public static final String SIGN_IN = "sign-in";

    static final int REFUSAL_BURST = 200;
    static final Duration REFUSAL_INTERVAL = Duration.ofSeconds(10);
    private static final int MAX_TEXT = 1100;

    private final ChangeStore store;
    private final InstantSource clock;
    private final Allowance refusals;
    private final Counter lost;
    private final Counter limited;

    public ChangeLog(ChangeStore store, InstantSource clock, MeterRegistry metrics) {
        this.store = store;
        this.clock = clock;
        refusals = new Allowance(clock, REFUSAL_BURST, REFUSAL_INTERVAL);
        lost = dropped(metrics, "database");
        limited = dropped(metrics, "rate");
    }

    private static Counter dropped(MeterRegistry metrics, String reason) {
        return Counter.builder("mcptt.changes.dropped")
                .description("Entries that the log of changes lacks")
                .tag("reason", reason)
                .register(metrics);
    }

    /**
     * Adds an entry.
     *
     * @param action in lower case with hyphens, such as cancel-emergency
     * @param target what it was done to, as a path under /api/v1
     * @param status as in HTTP: 400 and above if it failed
     * @param detail never a password or a token
     */
    public void record(Actor actor, String action, String target, int status, String detail) {
        Role role = actor.role();
        // Those who may change nothing must not be able to fill the database either.
        if ((role == null || role == Role.VIEWER || status == 403)
                && !refusals.take(actor.name() + (action.equals(SIGN_IN) ? " in" : ""))) {
            limited.increment();
            return;
        }
        Event.of(kind(action, status < 400))
                .with("actor", actor.name())
                .with("role", role)
                .with("source", actor.source())
                .with("action", action)
                .with("target", target)
                .with("status", status)
                .with("detail", detail)
                .publish();
        store.add(new ChangeStore.Entry(
                        UUID.randomUUID().toString(),
                        clock.instant(),
                        actor.name(),
                        role == null ? "" : role.keyword(),
                        actor.source(),
                        action,
                        cut(target),
                        status,
                        cut(detail)))
                .thenAccept(stored -> lost.increment(stored ? 0 : 1));
    }

    private static String kind(String action, boolean done) {
        if (action.equals(SIGN_IN)) {
            return done ? "signed-in" : "sign-in-failed";
        }
        return done ? "changed" : "change-refused";
    }

    private static String cut(String text) {
        return text.codePointCount(0, text.length()) > MAX_TEXT
                ? text.substring(0, text.offsetByCodePoints(0, MAX_TEXT)) + "..."
                : text;
    }
}
