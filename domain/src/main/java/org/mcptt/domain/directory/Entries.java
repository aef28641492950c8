package org.mcptt.domain.directory;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;

/** The entries of one kind: found by a hash for calls, and kept in order for lists. Any thread may read. */
final class Entries<T> {
    private final Map<Identity, T> byId = new ConcurrentHashMap<>();
    private final NavigableSet<Identity> order = new ConcurrentSkipListSet<>();

    void put(Identity id, T entry) {
        if (byId.put(id, entry) == null) {
            order.add(id);
        }
    }

    void remove(Identity id) {
        order.remove(id);
        byId.remove(id);
    }

    Optional<T> get(Identity id) {
        return Optional.ofNullable(byId.get(id));
    }

    Collection<T> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    Stream<T> after(Optional<Identity> last) {
        return last.map(id -> order.tailSet(id, false)).orElse(order).stream().flatMap(id -> get(id).stream());
    }
}
