package org.mcptt.security;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keys last loaded. They stay in use while the source fails, so that radios can log on when the identity server is
 * out of reach. Loads run on a thread of their own, and a token of a known key never waits for one.
 */
final class KeyCache implements AutoCloseable {
    static final Duration MAX_AGE = Duration.ofMinutes(5);
    /** However many tokens of unknown keys arrive, the source is asked no more often than this. */
    static final Duration MIN_INTERVAL = Duration.ofSeconds(5);

    private static final Duration MAX_WAIT = Duration.ofSeconds(5);
    private static final Logger LOG = LoggerFactory.getLogger(KeyCache.class);

    private final KeySource source;
    private final InstantSource clock;
    private final ScheduledExecutorService loader =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("mcptt-jwks"));
    private volatile List<SigningKey> keys = List.of();
    private volatile Instant loaded;
    private volatile boolean loading;
    private volatile Optional<String> failure = Optional.empty();
    private Instant asked = Instant.EPOCH;
    private CompletableFuture<Boolean> load = CompletableFuture.completedFuture(true);

    KeyCache(KeySource source, InstantSource clock) {
        this.source = source;
        this.clock = clock;
        this.loaded = clock.instant();
        if (source.isRemote()) {
            startLoad();
        } else {
            try {
                keys = source.load();
            } catch (IOException e) {
                throw new IllegalArgumentException("auth.jwks: " + source + ": " + e.getMessage(), e);
            }
        }
        // Otherwise the first token after a quiet spell would be checked against keys of any age.
        loader.scheduleWithFixedDelay(this::keepFresh, 1, 1, TimeUnit.MINUTES);
    }

    private void keepFresh() {
        if (failure.isPresent() || hasPassed(MAX_AGE, loaded)) {
            refresh();
        }
    }

    KeyState state() {
        return new KeyState(
                source.toString(), keys.stream().map(SigningKey::known).toList(), failure);
    }

    List<SigningKey> keys() {
        if (hasPassed(MAX_AGE, loaded)) {
            refresh();
        }
        return keys;
    }

    /** Completes when the keys are as fresh as they are going to get, with whether the last load succeeded. */
    synchronized CompletionStage<Boolean> refresh() {
        if (!loading && hasPassed(MIN_INTERVAL, asked)) {
            asked = clock.instant();
            startLoad();
        }
        return load;
    }

    /** Also true when the clock has been set back by as much. */
    private boolean hasPassed(Duration time, Instant since) {
        return Duration.between(since, clock.instant()).abs().compareTo(time) >= 0;
    }

    private void startLoad() {
        loading = true;
        load = CompletableFuture.supplyAsync(this::loadNow, loader)
                .completeOnTimeout(false, MAX_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    private boolean loadNow() {
        try {
            keys = source.load();
            loaded = clock.instant();
            failure = Optional.empty();
            return true;
        } catch (IOException | RuntimeException e) {
            failure = Optional.of(source.withoutSecrets(
                    e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString()));
            LOG.warn(
                    "Cannot load the keys of auth.jwks {}; keeping the {} known: {}",
                    source,
                    keys.size(),
                    failure.orElseThrow());
            return false;
        } finally {
            loading = false;
        }
    }

    @Override
    public void close() {
        loader.shutdownNow();
    }
}
