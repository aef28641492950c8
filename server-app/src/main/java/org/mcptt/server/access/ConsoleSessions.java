package org.mcptt.server.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.persistence.AccessStore;
import org.mcptt.persistence.AccessStore.Session;
import org.mcptt.server.Everywhere;

/**
 * Who is signed in. Every node has them all in memory. The database has a copy, for a restart and for a node that missed
 * the news, but nothing waits for it. Any thread may call.
 */
public final class ConsoleSessions {
    static final int MAX_OF_NAME = 50;
    static final int MAX = 5000;
    private static final String CHANGED = "sessions-changed";

    private final AccessStore store;
    private final Everywhere everywhere;
    private final InstantSource clock;
    private final Map<String, Session> open = new ConcurrentHashMap<>();

    /** The latest to end. The database may have them still, and must not bring them back. */
    private final Set<String> ended = new LinkedHashSet<>();

    private Set<String> storedAtLastReload = Set.of();

    public ConsoleSessions(AccessStore store, Everywhere everywhere, InstantSource clock) {
        this.store = store;
        this.everywhere = everywhere;
        this.clock = clock;
        everywhere.answer(CHANGED, this::hear);
    }

    public int size() {
        return open.size();
    }

    Optional<Session> find(String id) {
        return Optional.ofNullable(open.get(id))
                .filter(session -> session.expires().isAfter(clock.instant()));
    }

    /** Returns once the other nodes know of it. */
    void add(Session session) {
        store.addSession(session);
        ObjectNode news = ending(surplus(session.name()));
        news.putObject("opened")
                .put("id", session.id())
                .put("name", session.name())
                .put("role", session.role())
                .put("stamp", session.stamp())
                .put("opened", session.opened().toString())
                .put("expires", session.expires().toString());
        everywhere.ask(CHANGED, news);
    }

    void end(String id) {
        if (open.containsKey(id)) {
            everywhere.ask(CHANGED, ending(List.of(id)));
        }
    }

    /** The oldest of this name's if it has too many; or, when there is no room at all, that of whoever has the most. */
    private List<String> surplus(String name) {
        Map<String, List<Session>> byName = open.values().stream()
                .sorted(Comparator.comparing(Session::opened))
                .collect(Collectors.groupingBy(Session::name));
        List<Session> own = byName.getOrDefault(name, List.of());
        Stream<Session> surplus = own.size() >= MAX_OF_NAME
                ? own.stream().limit(own.size() - MAX_OF_NAME + 1L)
                : byName.values().stream()
                        .sorted(Comparator.comparingInt(sessions -> -sessions.size()))
                        .map(sessions -> sessions.get(0))
                        .limit(Math.max(0, open.size() - MAX + 1));
        return surplus.map(Session::id).toList();
    }

    private ObjectNode ending(List<String> ids) {
        ObjectNode news = JsonNodeFactory.instance.objectNode();
        ids.forEach(news.putArray("ended")::add);
        ids.forEach(store::removeSession);
        return news;
    }

    private synchronized JsonNode hear(JsonNode news) {
        news.path("ended").forEach(id -> forget(id.asText()));
        JsonNode opened = news.path("opened");
        String id = opened.path("id").asText();
        if (opened.isObject() && !ended.contains(id)) {
            open.put(
                    id,
                    new Session(
                            id,
                            opened.path("name").asText(),
                            opened.path("role").asText(),
                            opened.path("stamp").asText(),
                            Instant.parse(opened.path("opened").asText()),
                            Instant.parse(opened.path("expires").asText())));
        }
        return JsonNodeFactory.instance.objectNode();
    }

    private void forget(String id) {
        open.remove(id);
        ended.add(id);
        if (ended.size() > MAX) {
            ended.remove(ended.iterator().next());
        }
    }

    /** Also drops what has expired. One thread calls it. It blocks, and throws if the database does not answer. */
    public void reload() {
        Instant now = clock.instant();
        open.values().removeIf(session -> !session.expires().isAfter(now));
        merge(store.loadSessions(), now);
    }

    /** One that the database lacks may be on its way there, and has ended only if it was there before. */
    private synchronized void merge(List<Session> stored, Instant now) {
        Set<String> ids = stored.stream().map(Session::id).collect(Collectors.toSet());
        storedAtLastReload.stream().filter(id -> !ids.contains(id)).forEach(this::forget);
        storedAtLastReload = ids;
        for (Session session : stored) {
            if (ended.contains(session.id()) || !session.expires().isAfter(now)) {
                store.removeSession(session.id());
            } else {
                open.putIfAbsent(session.id(), session);
            }
        }
    }
}
