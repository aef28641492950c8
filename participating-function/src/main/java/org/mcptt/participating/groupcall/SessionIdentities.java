package org.mcptt.participating.groupcall;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.domain.session.ServiceIdentities;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.WarningCode;

/**
 * The session identities that clients are given in place of the controlling function's (TS 24.379 4.5). One lasts while
 * any leg uses it, so a client that has left can rejoin. Any thread may call.
 */
public final class SessionIdentities {
    private static final String PREFIX = "session-";

    /** A call, by the name that clients know and the name that its controlling function knows. */
    record Session(Identity own, Identity controlling, Identity group) {}

    private record Use(Session session, int legs) {}

    private final ServiceIdentities identities;
    private final Map<Identity, Use> byControlling = new ConcurrentHashMap<>();

    /** By the user part alone: a client may drop the port or change the parameters when it sends the URI back. */
    private final Map<String, Session> byOwn = new ConcurrentHashMap<>();

    public SessionIdentities(ServiceIdentities identities, MeterRegistry metrics) {
        this.identities = identities;
        Gauge.builder("mcptt.session.identities", byOwn::size)
                .description("Session identities that clients hold")
                .register(metrics);
    }

    public static boolean isSession(Identity target) {
        return target.user().startsWith(PREFIX);
    }

    /** Refuses with warning 137 once the call is over. */
    Session find(Identity own) {
        Session session = byOwn.get(own.user());
        if (session == null) {
            throw new RefusedException(WarningCode.NO_SUCH_CALL);
        }
        return session;
    }

    Session acquire(Identity controlling, Identity group) {
        return byControlling
                .compute(controlling, (id, use) -> {
                    if (use != null) {
                        return new Use(use.session(), use.legs() + 1);
                    }
                    Session session = new Session(identities.newSession(PREFIX), controlling, group);
                    byOwn.put(session.own().user(), session);
                    return new Use(session, 1);
                })
                .session();
    }

    void release(Session session) {
        byControlling.computeIfPresent(session.controlling(), (id, use) -> {
            if (use.legs() > 1) {
                return new Use(session, use.legs() - 1);
            }
            byOwn.remove(session.own().user());
            return null;
        });
    }
}
