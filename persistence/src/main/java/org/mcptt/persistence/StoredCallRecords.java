package org.mcptt.persistence;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;

/** Call records and their legs. */
final class StoredCallRecords implements CallRecordStore {
    private static final int MAX_PAGE = 10_000;
    private static final String LATEST_FIRST = " order by started desc, id desc limit ?1";

    private final Sessions sessions;
    private final Writer writer;

    StoredCallRecords(Sessions sessions, Writer writer) {
        this.sessions = sessions;
        this.writer = writer;
    }

    @Override
    public CompletionStage<Void> add(CallRecord call) {
        return writer.insist(tables -> {
            CallRow row = new CallRow(call);
            tables.execute("delete from call_record where id = ?1", row.id());
            tables.insert(List.of(row));
            tables.insert(IntStream.range(0, call.legs().size())
                    .mapToObj(index -> new LegRow(row.id(), index, call.legs().get(index)))
                    .toList());
            addParties(tables, List.of(row.id()));
        });
    }

    /** It skips those that are there: the backlog meets long calls that have ended since the upgrade. */
    private static void addParties(Tables tables, List<String> calls) {
        tables.execute(
                "insert into call_party (call_id, user_id, started, group_id)"
                        + " select distinct l.call_id, l.user_id, c.started, c.group_id"
                        + " from call_record c join call_leg l on l.call_id = c.id where c.id in (?1)"
                        + " and not exists (select 1 from call_party p where p.call_id = l.call_id and p.user_id = l.user_id)",
                calls);
    }

    /** In steps, like pruning. The lock on the backlog's row lets the nodes of a cluster share the work. */
    @Override
    public CompletionStage<Long> indexOlderRecords() {
        return Pruning.start(writer, tables -> {
            List<String> ids =
                    new ArrayList<>(tables.select(String.class, "select call_id from call_party_backlog for update"));
            if (ids.isEmpty()) {
                return 0;
            }
            CallSearch older = new CallSearch(CallFilter.ALL);
            older.after(call(tables, ids.get(0)).get(0));
            ids.addAll(older.ids(tables, Pruning.AT_ONCE));
            if (ids.size() > Pruning.AT_ONCE) {
                tables.execute("update call_party_backlog set call_id = ?1", ids.remove(Pruning.AT_ONCE));
            } else {
                tables.execute("delete from call_party_backlog");
            }

            addParties(tables, ids);
            return ids.size();
        });
    }

    /** After an ID that is unknown, or has been pruned with all that is older, the page is empty. */
    @Override
    public List<CallRecord> page(@Nullable String afterId, int limit) {
        return page(CallFilter.ALL, afterId, limit);
    }

    @Override
    public List<CallRecord> page(CallFilter filter, @Nullable String afterId, int limit) {
        if (limit <= 0) {
            return List.of();
        }
        writer.requireAnswering();
        return sessions.read(tables -> withLegs(tables, calls(tables, filter, afterId, Math.min(limit, MAX_PAGE))));
    }

    @Override
    public Optional<CallRecord> find(String id) {
        writer.requireAnswering();
        return sessions.read(tables -> withLegs(tables, call(tables, id))).stream()
                .findFirst();
    }

    private static List<CallRow> call(Tables tables, String id) {
        return tables.select(CallRow.class, "select * from call_record where id = ?1", Columns.text(id));
    }

    private static List<CallRow> calls(Tables tables, CallFilter filter, @Nullable String afterId, int limit) {
        CallSearch search = new CallSearch(filter);
        if (afterId != null) {
            List<CallRow> last = call(tables, afterId);
            if (last.isEmpty()) {
                return List.of();
            }
            search.after(last.get(0));
        }
        List<String> ids = search.ids(tables, limit);
        if (ids.isEmpty()) {
            return List.of();
        }
        // Sorted here, or a planner might walk the index of all calls for the sake of their order.
        Map<String, CallRow> rows =
                tables.select(CallRow.class, "select * from call_record where id in (?1)", ids).stream()
                        .collect(Collectors.toMap(CallRow::id, row -> row));
        return ids.stream().map(rows::get).filter(Objects::nonNull).toList();
    }

    private static List<CallRecord> withLegs(Tables tables, List<CallRow> calls) {
        if (calls.isEmpty()) {
            return List.of();
        }
        List<String> ids = calls.stream().map(CallRow::id).toList();
        Map<String, List<CallRecord.LegRecord>> legs =
                tables.select(LegRow.class, "select * from call_leg where call_id in (?1)", ids).stream()
                        .sorted(Comparator.comparingInt(LegRow::listIndex))
                        .collect(Collectors.groupingBy(
                                LegRow::callId, Collectors.mapping(LegRow::toLeg, Collectors.toList())));
        return calls.stream()
                .map(call -> call.toCall(legs.getOrDefault(call.id(), List.of())))
                .toList();
    }

    CompletionStage<Long> prune(Instant before) {
        return Pruning.start(writer, tables -> {
            List<String> ids = tables.select(
                    String.class,
                    "select id from call_record where started < ?2 and coalesce(ended, started) < ?2" + LATEST_FIRST,
                    Pruning.AT_ONCE,
                    Columns.time(before));
            return ids.isEmpty() ? 0 : tables.execute("delete from call_record where id in (?1)", ids);
        });
    }
}
