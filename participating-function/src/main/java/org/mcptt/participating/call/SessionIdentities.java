package org.mcptt.participating.call;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;
import org.mcptt.sip.usage.Clue;

/**
 * The session identities that clients are given in place of the controlling function's (TS 24.379 4.5). One lasts while
 * any leg uses it, so a client that has left can rejoin. Any thread may call.
 */
public final class SessionIdentities {
    private static final String PREFIX = "session-";

    /**
     * A call, by the name that clients know and the name that its controlling function knows.
     *
     * @param group absent for a private call
     */
    public record Session(
            Identity own, Identity controlling, @Nullable Identity group) {}

    /** A peer may give two calls one identity, and a rejoin must still be for the right group. */
    private record Key(Identity controlling, @Nullable Identity group) {}

    private record Use(Session session, int legs) {}

    private final ServiceIdentities identities;
    private final Map<Key, Use> byControlling = new ConcurrentHashMap<>();

    /** By the user part alone: a client may drop the port or change the parameters when it sends the URI back. */
    private final Map<String, Session> byOwn = new ConcurrentHashMap<>();

    private volatile Predicate<Optional<Identity>> admitted = group -> true;

    public SessionIdentities(ServiceIdentities identities, MeterRegistry metrics) {
        this.identities = identities;
        Gauge.builder("mcptt.session.identities", byOwn::size)
                .description("Session identities that clients hold")
                .register(metrics);
    }

    public static boolean isSession(Identity target) {
        return target.user().startsWith(PREFIX);
    }

    /** Finds a group call. Refuses with warning 137 once it is over, and for a private call, which nobody rejoins. */
    public Session find(Identity own) {
        Session session = byOwn.get(own.user());
        if (session == null || session.group() == null) {
            throw new RefusedException(WarningCode.NO_SUCH_CALL);
        }
        return session;
    }

    /** How many calls this server's clients are in. */
    public int size() {
        return byOwn.size();
    }

    /** From now on no ordinary call is taken, but in a group for which the test holds. */
    public void drain(Predicate<Identity> goesOn) {
        admitted = group -> group.filter(goesOn).isPresent();
    }

    /** The group is absent for a private call or a pre-established session. */
    public void requireRoomForOrdinaryCall(Optional<Identity> group) {
        RefusedException.require(admitted.test(group), Refusal.draining());
    }

    public Session acquire(Identity controlling, @Nullable Identity group) {
        return byControlling
                .compute(new Key(controlling, group), (id, use) -> {
                    if (use != null) {
                        return new Use(use.session(), use.legs() + 1);
                    }
                    Session session = new Session(identities.newSession(PREFIX), controlling, group);
                    byOwn.put(session.own().user(), session);
                    new Clue.Mapped(session.own(), controlling, true).give();
                    return new Use(session, 1);
                })
                .session();
    }

    public void release(Session session) {
        byControlling.computeIfPresent(new Key(session.controlling(), session.group()), (id, use) -> {
            if (use.legs() > 1) {
                return new Use(session, use.legs() - 1);
            }
            byOwn.remove(session.own().user());
            new Clue.Mapped(session.own(), session.controlling(), false).give();
            return null;
        });
    }
}
