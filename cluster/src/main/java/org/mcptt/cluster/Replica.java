package org.mcptt.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Values of one kind that every node has a copy of. The writes of one key keep their order, and one that fails is made
 * again. Any thread may call, and no method blocks.
 *
 * @param <V> the kind
 */
final class Replica<V> {
    /** Nothing waits longer for a node that may have died. */
    static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(Replica.class);

    /** Stands for a value that was removed, so that a node which starts does not bring it back from the database. */
    private static final String REMOVED = "";

    private static final Duration REMOVED_LIFESPAN = Duration.ofHours(1);

    /** The latest value of a key that is being written. */
    private static final class Write {
        String text = REMOVED;
        final CompletableFuture<Void> done = new CompletableFuture<>();

        /** Whether another node has written the key meanwhile. */
        boolean contested;
    }

    private final SharedMap map;
    private final Class<V> type;
    private final Map<String, Write> writes = new HashMap<>();
    private volatile Consumer<String> follower = key -> {};

    Replica(SharedMap map, Class<V> type) {
        this.map = map;
        this.type = type;
    }

    /** The follower hears of every key there is, and then of each that another node changes. It reads the value itself. */
    void follow(Consumer<String> changed) {
        follower = changed;
        map.listen((key, own) -> {
            if (!own) {
                contest(key);
                changed.accept(key);
            }
        });
        map.snapshot().keySet().forEach(changed);
    }

    /** Has the follower hear of some keys again. */
    void repeat(Predicate<String> wanted) {
        map.snapshot().keySet().stream().filter(wanted).forEach(follower);
    }

    Optional<V> get(String key) {
        return pending(key).or(() -> map.get(key)).flatMap(this::read);
    }

    Map<String, V> all() {
        Map<String, V> all = new HashMap<>();
        map.snapshot().forEach((key, text) -> read(text).ifPresent(value -> all.put(key, value)));
        return all;
    }

    /** Sets or removes a value. The stage completes when all nodes have it, or after {@link #PATIENCE}, and never fails. */
    CompletionStage<Void> put(String key, Optional<V> value) {
        String text = value.map(given -> new String(Wire.write(given), UTF_8)).orElse(REMOVED);
        boolean first;
        CompletableFuture<Void> done;
        synchronized (this) {
            first = !writes.containsKey(key);
            Write write = writes.computeIfAbsent(key, same -> new Write());
            write.text = text;
            done = write.done;
        }
        if (first) {
            send(key, text);
        }
        return done.copy().orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).exceptionally(late -> null);
    }

    private void send(String key, String text) {
        map.put(key, text, text.equals(REMOVED) ? REMOVED_LIFESPAN : Duration.ZERO)
                .whenComplete((done, failure) -> {
                    if (failure == null) {
                        sent(key, text);
                    } else {
                        LOG.debug("A {} has not reached the other nodes: {}", type.getSimpleName(), failure.toString());
                        CompletableFuture.delayedExecutor(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                                .execute(() -> send(key, pending(key).orElse(text)));
                    }
                });
    }

    private void sent(String key, String text) {
        Write write;
        String latest;
        synchronized (this) {
            write = Objects.requireNonNull(writes.get(key));
            latest = write.text;
            if (latest.equals(text)) {
                writes.remove(key);
            }
        }
        if (!latest.equals(text)) {
            send(key, latest);
            return;
        }
        if (write.contested) {
            follower.accept(key);
        }
        write.done.complete(null);
    }

    private synchronized void contest(String key) {
        Optional.ofNullable(writes.get(key)).ifPresent(write -> write.contested = true);
    }

    private synchronized Optional<String> pending(String key) {
        return Optional.ofNullable(writes.get(key)).map(write -> write.text);
    }

    private Optional<V> read(String text) {
        return text.equals(REMOVED) ? Optional.empty() : Optional.of(Wire.read(text.getBytes(UTF_8), type));
    }
}
