package org.mcptt.persistence;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/** The audit trail. Its entries are written with the changes that they tell of. */
final class StoredAudit implements AuditTrail {
    private final Sessions sessions;
    private final Writer writer;

    StoredAudit(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public List<Numbered> page(Optional<Identity> group, long below, int limit) {
        writer.requireAnswering();
        String select = "select * from audit_entry where seq < ?1 ";
        return sessions
                .read(tables -> group.isEmpty()
                        ? tables.select(AuditRow.class, select + "order by seq desc limit ?2", below, limit)
                        : tables.select(
                                AuditRow.class,
                                select + "and group_id = ?3 order by group_id, seq desc limit ?2",
                                below,
                                limit,
                                group.get().toString()))
                .stream()
                .map(AuditRow::toEntry)
                .toList();
    }

    /** One query for each column, since with "or" neither index would give the order. */
    List<Numbered> pageOf(Identity user, Optional<Identity> group, long below, int limit) {
        writer.requireAnswering();
        Object[] parameters = Stream.<Object>concat(
                        Stream.of(below, limit, user.toString()), group.map(Identity::toString).stream())
                .toArray();
        String select = "select * from audit_entry where seq < ?1 and %1$s = ?3 %2$s order by %1$s, seq desc limit ?2";
        String ofGroup = group.isEmpty() ? "" : "and group_id = ?4";
        return sessions.read(tables -> Stream.of("user_id", "peer_id")
                .flatMap(
                        column -> tables.select(AuditRow.class, select.formatted(column, ofGroup), parameters).stream())
                .map(AuditRow::toEntry)
                .distinct()
                .sorted(Comparator.comparingLong(Numbered::number).reversed())
                .limit(limit)
                .toList());
    }

    CompletionStage<Long> prune(Instant before) {
        return Pruning.start(writer, tables -> {
            List<Long> old = tables.select(
                    Long.class,
                    "select seq from audit_entry where happened < ?1 limit ?2",
                    Columns.time(before),
                    Pruning.AT_ONCE);
            return old.isEmpty() ? 0 : tables.execute("delete from audit_entry where seq in (?1)", old);
        });
    }
}
