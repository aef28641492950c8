package org.mcptt.persistence;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.domain.store.CallFilter;

/**
 * The query for one page of call IDs, the latest start first. It reads one index from where the page begins, so its
 * time does not grow with the number of records.
 */
final class CallSearch {
    private final List<String> conditions = new ArrayList<>();
    private final List<Object> parameters = new ArrayList<>();
    private final String table;
    private final String id;
    /** H2 takes its order from an index only if that is named from its first column on. */
    private final String leading;

    CallSearch(CallFilter filter) {
        table = filter.user() == null ? "call_record" : "call_party";
        id = filter.user() == null ? "id" : "call_id";
        if (filter.user() != null) {
            leading = "user_id, ";
            conditions.add("user_id = " + parameter(filter.user().toString()));
        } else {
            leading = filter.group() == null ? "" : "group_id, ";
        }
        if (filter.group() != null) {
            conditions.add("group_id = " + parameter(filter.group().toString()));
        }
        if (filter.from() != null) {
            conditions.add("started >= " + parameter(Columns.time(filter.from())));
        }
        if (filter.to() != null) {
            conditions.add("started < " + parameter(Columns.time(filter.to())));
        }
    }

    void after(CallRow last) {
        String started = parameter(last.started());
        conditions.add("started <= " + started + " and (started < " + started + " or " + id + " < "
                + parameter(last.id()) + ")");
    }

    List<String> ids(Tables tables, int limit) {
        String sql = "select " + id + " from " + table
                + (conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions))
                + " order by " + leading + "started desc, " + id + " desc limit " + parameter(limit);
        return tables.select(String.class, sql, parameters.toArray());
    }

    private String parameter(Object value) {
        parameters.add(value);
        return "?" + parameters.size();
    }
}
