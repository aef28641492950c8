package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.persistence.AuditTrail;
import org.mcptt.protocol.Identity;

/** The audit trail, the latest entry first. The cursor is the number of the last entry on a page. */
public final class AuditListing {
    private final AuditTrail trail;
    private final Function<Identity, AuditTrail> trailOfUser;

    public AuditListing(AuditTrail trail, Function<Identity, AuditTrail> trailOfUser) {
        this.trail = trail;
        this.trailOfUser = trailOfUser;
    }

    /** The entries in which this is the user or the peer. */
    public AuditListing about(Identity user) {
        return new AuditListing(trailOfUser.apply(user), trailOfUser);
    }

    public Page entries(Optional<Identity> group, PageRequest request) {
        String after = request.after();
        if (after != null && !after.matches("\\d{1,18}")) {
            throw request.badCursor();
        }
        List<AuditTrail.Numbered> entries;
        try {
            entries = trail.page(group, after == null ? Long.MAX_VALUE : Long.parseLong(after), request.limit() + 1);
        } catch (RuntimeException e) {
            throw new UnavailableException("The database does not answer; emergencies and alerts work without it.", e);
        }
        return Page.first(entries, request, AuditTrail.Numbered::number, entry -> item(entry.entry()));
    }

    private static ObjectNode item(AuditEntry entry) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", entry.id())
                .put("time", Times.text(entry.time()))
                .put("action", entry.action().keyword())
                .put("group", Objects.toString(entry.group(), null))
                .put("user", entry.user().toString())
                .put("peer", Objects.toString(entry.peer(), null))
                .put("cause", entry.cause().keyword())
                .put("actor", entry.actor().isEmpty() ? null : entry.actor());
    }
}
