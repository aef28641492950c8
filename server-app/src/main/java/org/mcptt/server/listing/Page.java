package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/**
 * A part of a list.
 *
 * @param after the cursor for the next page; absent on the last
 */
public record Page(List<ObjectNode> items, @Nullable String after) {
    /** Pages a list that is in memory, in the order of a key that is also the cursor. */
    public static <T, K extends Comparable<K>> Page byKey(
            Collection<T> all,
            Function<T, K> key,
            PageRequest request,
            Function<String, Optional<K>> cursor,
            Function<T, ObjectNode> item) {
        Optional<K> after = Optional.ofNullable(request.after())
                .map(text -> cursor.apply(text).orElseThrow(request::badCursor));
        List<T> rest = all.stream()
                .filter(entry -> after.isEmpty() || key.apply(entry).compareTo(after.get()) > 0)
                .sorted(Comparator.comparing(key))
                .toList();
        return first(rest, request, key, item);
    }

    /** Pages entries that come in the order of their IDs, and reads no more of them than it needs. */
    static <T> Page byId(
            Function<Optional<Identity>, Stream<T>> after,
            Predicate<T> wanted,
            Function<T, Identity> id,
            PageRequest request,
            Function<T, ObjectNode> item) {
        Optional<Identity> last = Optional.ofNullable(request.after())
                .map(text -> Identity.tryParse(text).orElseThrow(request::badCursor));
        return first(
                after.apply(last).filter(wanted).limit(request.limit() + 1L).toList(), request, id, item);
    }

    /** As many as were asked for, with a cursor if there are more. */
    public static <T> Page first(List<T> rest, PageRequest request, Function<T, ?> key, Function<T, ObjectNode> item) {
        return new Page(
                rest.stream().limit(request.limit()).map(item).toList(),
                rest.size() > request.limit() ? String.valueOf(key.apply(rest.get(request.limit() - 1))) : null);
    }
}
