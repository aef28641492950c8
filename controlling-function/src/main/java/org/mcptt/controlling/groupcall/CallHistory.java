package org.mcptt.controlling.groupcall;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.protocol.Identity;

/** What operators learn of one group call: its events, and its record. */
final class CallHistory {
    private final String id = UUID.randomUUID().toString();
    private final Group group;
    private final boolean broadcast;
    private final Identity initiator;
    private final Roster roster;
    private final Mailbox clock;
    private final Instant started;
    private @Nullable Instant ended;
    private @Nullable EndReason endReason;

    CallHistory(Admission admission, boolean broadcast, Roster roster, Mailbox clock) {
        this.group = admission.group();
        this.broadcast = broadcast;
        this.initiator = admission.member().id();
        this.roster = roster;
        this.clock = clock;
        this.started = clock.now();
    }

    String id() {
        return id;
    }

    Event event(String kind) {
        return Event.of(kind).call(id).group(group.id());
    }

    Event start(Identity session, CallPriority priority) {
        return event("call-started")
                .user(initiator)
                .with("type", group.type())
                .with("priority", priority)
                .with("session", session);
    }

    void end(EndReason reason) {
        ended = clock.now();
        endReason = reason;
    }

    CallRecord record() {
        return new CallRecord(
                id,
                group.id(),
                group.type(),
                broadcast,
                initiator,
                started,
                ended,
                endReason == null ? null : endReason.keyword(),
                roster.records());
    }
}
