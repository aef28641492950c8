package org.mcptt.server.trace;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.protocol.Identity;

/** The recent refusals of this node. Only the tracer's thread calls it. */
final class Refusals {
    static final int MAX_ALL = 10_000;

    /** For each user, of requests and invitations; and as many again of the floor, which is denied all day. */
    static final int MAX_PER_USER = 25;

    /** For all that have no known user. */
    static final int MAX_OF_STRANGERS = 200;

    /**
     * One refusal.
     *
     * @param id sorts by time, among all nodes
     * @param request what was asked for, in plain words
     */
    record Item(
            String id,
            Instant time,
            Event event,
            String request,
            @Nullable String trace) {}

    private record Account(@Nullable Identity user, boolean floor) {
        static Account of(Event event) {
            return new Account(event.user(), event.kind().startsWith("floor-"));
        }
    }

    private final String node = UUID.randomUUID().toString().substring(0, 8);
    private final NavigableMap<String, Item> all = new TreeMap<>();
    private final Map<Account, Deque<Item>> byAccount = new HashMap<>();
    private final Consumer<Item> onForgotten;
    private long lastMicros;

    Refusals(Consumer<Item> onForgotten) {
        this.onForgotten = onForgotten;
    }

    void add(Instant time, Event event, String request, @Nullable String trace) {
        lastMicros = Math.max(lastMicros + 1, ChronoUnit.MICROS.between(Instant.EPOCH, time));
        Item item = new Item(String.format(Locale.ROOT, "%017d-%s", lastMicros, node), time, event, request, trace);
        all.put(item.id(), item);
        Account account = Account.of(event);
        Deque<Item> own = byAccount.computeIfAbsent(account, none -> new ArrayDeque<>());
        own.add(item);
        if (own.size() > (event.user() == null ? MAX_OF_STRANGERS : MAX_PER_USER)) {
            forgetOldestOf(account);
        } else if (all.size() > MAX_ALL) {
            forgetOldestOf(Account.of(all.firstEntry().getValue().event()));
        }
    }

    private void forgetOldestOf(Account account) {
        Deque<Item> own = Objects.requireNonNull(byAccount.get(account));
        Item oldest = own.remove();
        if (own.isEmpty()) {
            byAccount.remove(account);
        }
        all.remove(oldest.id());
        onForgotten.accept(oldest);
    }

    /** The latest first. */
    List<Item> before(@Nullable String id, Predicate<Event> wanted, int limit) {
        return (id == null ? all : all.headMap(id, false))
                .descendingMap().values().stream()
                        .filter(item -> wanted.test(item.event()))
                        .limit(limit)
                        .toList();
    }
}
