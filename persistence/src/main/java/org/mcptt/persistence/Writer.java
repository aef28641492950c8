package org.mcptt.persistence;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that writes. Whatever is waiting when it comes round is committed as one transaction, in order. A
 * change may be run more than once, so each must replace rather than add.
 */
final class Writer implements AutoCloseable {
    /** What the writer needs of a database. */
    interface Target {
        /** Returns once the changes are durable, or throws having made none of them. */
        void commit(Consumer<Tables> changes);

        boolean reachable();
    }

    private record Write(Consumer<Tables> change, CompletableFuture<Void> done) {}

    static final int MAX_QUEUED = 50_000;
    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_BATCH = 500;
    private static final long PROBE_INTERVAL_MS = 1_000;
    private static final long RETRY_INTERVAL_MS = 200;
    private static final Write WAKE_UP = new Write(tables -> {}, CompletableFuture.completedFuture(null));
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);

    private final Target target;
    private final BlockingQueue<Write> queue = new LinkedBlockingQueue<>(MAX_QUEUED);
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "mcptt-store");
    private final Counter committed;
    private final Counter failed;
    private final Timer commits;
    private volatile boolean reachable = true;

    Writer(Target target, MeterRegistry meters) {
        this.target = target;
        committed = writes(meters, "committed");
        failed = writes(meters, "failed");
        commits = Timer.builder("mcptt.store.commit")
                .description("Time to commit one batch of writes")
                .register(meters);
        Gauge.builder("mcptt.store.queued", queue, Collection::size)
                .description("Writes waiting for their commit")
                .register(meters);
        Gauge.builder("mcptt.store.up", this, writer -> writer.healthy() ? 1 : 0)
                .description("1 while the database answers")
                .register(meters);
        thread.setDaemon(true);
        thread.setContextClassLoader(Writer.class.getClassLoader());
        thread.start();
    }

    private static Counter writes(MeterRegistry meters, String outcome) {
        return Counter.builder("mcptt.store.writes")
                .description("Writes to the database")
                .tag("outcome", outcome)
                .register(meters);
    }

    /** For a change that the caller undoes or repeats if it fails: it is dropped when its time is up. */
    CompletionStage<Void> submit(Consumer<Tables> change) {
        return submit(TIMEOUT, change);
    }

    CompletionStage<Void> submit(Duration timeout, Consumer<Tables> change) {
        CompletableFuture<Void> done = enqueue(change);
        return counted(done.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** For what has happened whether it is stored or not: the stage fails in time, but the change keeps its place. */
    CompletionStage<Void> insist(Consumer<Tables> change) {
        return insist(TIMEOUT, change);
    }

    CompletionStage<Void> insist(Duration timeout, Consumer<Tables> change) {
        return counted(enqueue(change)).copy().orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<Void> counted(CompletableFuture<Void> done) {
        return done.whenComplete((nothing, failure) -> (failure == null ? committed : failed).increment());
    }

    private CompletableFuture<Void> enqueue(Consumer<Tables> change) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        synchronized (queue) {
            if (isClosing()) {
                done.completeExceptionally(new StorageException("the database is closed"));
            } else if (!queue.offer(new Write(change, done))) {
                done.completeExceptionally(
                        new StorageException(MAX_QUEUED + " writes are already waiting for the database"));
            }
        }
        return done;
    }

    boolean healthy() {
        return reachable && thread.isAlive() && !isClosing();
    }

    private boolean isClosing() {
        return closing.getCount() == 0;
    }

    private void run() {
        try {
            while (!isClosing() || !queue.isEmpty()) {
                Write first = queue.poll(PROBE_INTERVAL_MS, TimeUnit.MILLISECONDS);
                if (first == null) {
                    setReachable(target.reachable());
                } else {
                    List<Write> batch = new ArrayList<>(List.of(first));
                    queue.drainTo(batch, MAX_BATCH - 1);
                    write(batch);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Halves a batch that is refused, until the write at fault stands alone. */
    private void write(List<Write> batch) throws InterruptedException {
        RuntimeException refusal = commitWhenReachable(batch);
        if (refusal != null && batch.size() == 1) {
            // The first attempt may only have found a connection that had died in the pool.
            refusal = commitWhenReachable(batch);
        }
        if (refusal == null) {
            return;
        }
        if (batch.size() > 1) {
            write(batch.subList(0, batch.size() / 2));
            write(batch.subList(batch.size() / 2, batch.size()));
        } else {
            StorageException failure = new StorageException("the database refused a write", refusal);
            LOG.error("{}", failure.getMessage());
            batch.get(0).done().completeExceptionally(failure);
        }
    }

    /** Waits out an outage, dropping the writes that time out meanwhile. Returns the refusal of a database that is up. */
    private @Nullable RuntimeException commitWhenReachable(List<Write> batch) throws InterruptedException {
        while (true) {
            List<Write> live =
                    batch.stream().filter(write -> !write.done().isDone()).toList();
            if (live.isEmpty()) {
                return null;
            }
            try {
                commits.record(() -> target.commit(
                        tables -> live.forEach(write -> write.change().accept(tables))));
                setReachable(true);
                live.forEach(write -> write.done().complete(null));
                return null;
            } catch (RuntimeException e) {
                setReachable(target.reachable());
                if (reachable) {
                    return e;
                }
                // Writes that have timed out must not fill the queue behind one that is insisted on.
                queue.removeIf(write -> write.done().isDone());
                if (closing.await(RETRY_INTERVAL_MS, TimeUnit.MILLISECONDS)) {
                    abandon(live);
                    abandon(queue);
                }
            }
        }
    }

    private static void abandon(Collection<Write> writes) {
        writes.forEach(write -> write.done().completeExceptionally(new StorageException("the database is closed")));
    }

    private void setReachable(boolean now) {
        if (now && !reachable) {
            LOG.info("The database answers again");
        } else if (!now && reachable) {
            LOG.error(
                    "The database does not answer; requests that write wait for {} s and then fail",
                    TIMEOUT.toSeconds());
        }
        reachable = now;
    }

    /** Commits what is waiting, for as long as a write may take. The thread is never interrupted: H2 would lose its file. */
    @Override
    public void close() {
        synchronized (queue) {
            closing.countDown();
            queue.offer(WAKE_UP);
        }
        try {
            thread.join(TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        abandon(queue);
    }
}
