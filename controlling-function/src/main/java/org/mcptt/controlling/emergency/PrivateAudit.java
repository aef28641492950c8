package org.mcptt.controlling.emergency;

import java.time.InstantSource;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.Identity;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the audit entries of what one user does to another, which concern no group. */
public final class PrivateAudit {
    private static final Logger LOG = LoggerFactory.getLogger(PrivateAudit.class);

    private final EmergencyEnvironment environment;
    private final InstantSource clock;

    /**
     * What has brought something about.
     *
     * @param actor an MCPTT ID or the name of an operator; empty for nobody
     */
    public record Why(AuditEntry.Cause cause, String actor) {
        public static final Why TIME_LIMIT = new Why(AuditEntry.Cause.TIME_LIMIT, "");
        public static final Why NOT_ANSWERED = new Why(AuditEntry.Cause.NOT_ANSWERED, "");

        public static Why of(AuditEntry.Cause cause, Identity user) {
            return new Why(cause, user.toString());
        }
    }

    public PrivateAudit(EmergencyEnvironment environment, InstantSource clock) {
        this.environment = environment;
        this.clock = clock;
    }

    /** The stage completes once the entry would survive a crash. */
    public CompletionStage<Void> write(AuditEntry.Action action, Identity user, @Nullable Identity peer, Why why) {
        EmergencyChange entry = new EmergencyChange.Audit(new AuditEntry(
                UUID.randomUUID().toString(), clock.instant(), action, null, user, why.cause(), why.actor(), peer));

        environment.open().show(entry);
        return environment.store().commit(List.of(entry)).whenComplete((done, failure) -> {
            if (failure != null) {
                LOG.error("The audit entry {} of {} is not stored: {}", action.keyword(), user, failure.toString());
            }
        });
    }
}
