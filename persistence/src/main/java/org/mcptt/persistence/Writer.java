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
import java.util.function.Supplier;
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

    /** A part of a write that is kept, with its name for the log. */
    record Step(Supplier<String> name, Consumer<Tables> change) {}

    /** Only a write that is kept has steps. Done gives whether all of it was committed. */
    private record Write(Consumer<Tables> change, List<Step> steps, CompletableFuture<Boolean> done) {
        Write(Consumer<Tables> change, List<Step> steps) {
            this(change, steps, new CompletableFuture<>());
        }

        boolean isKept() {
            return !steps.isEmpty();
        }
    }

    static final int MAX_QUEUED = 50_000;
    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_BATCH = 500;
    private static final Duration STALL = Duration.ofSeconds(5);
    private static final long PROBE_INTERVAL_MS = 1_000;
    private static final long RETRY_INTERVAL_MS = 200;
    private static final Write WAKE_UP = new Write(tables -> {}, List.of(), CompletableFuture.completedFuture(true));
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);

    private final Target target;
    private final BlockingQueue<Write> queue = new LinkedBlockingQueue<>();
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "mcptt-store");
    private final Counter committed;
    private final Counter failed;
    private final Timer commits;
    private volatile boolean reachable = true;
    /** Once one write is abandoned, none behind it may be committed: the journal's position would pass over it. */
    private volatile boolean givenUp;
    /** When the writer last turned to the database. It does so each second, unless a call does not return. */
    private volatile long callStartNanos = System.nanoTime();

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
        CompletableFuture<Boolean> done = enqueue(new Write(change, List.of()));
        return counted(done.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS))
                .thenAccept(whole -> {});
    }

    /** For what has happened whether it is stored or not: the stage fails in time, but the change keeps its place. */
    CompletionStage<Void> insist(Consumer<Tables> change) {
        return insist(TIMEOUT, change);
    }

    CompletionStage<Void> insist(Duration timeout, Consumer<Tables> change) {
        return queue(change).orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Waits for as long as the database takes. */
    CompletableFuture<Void> queue(Consumer<Tables> change) {
        return counted(enqueue(new Write(change, List.of()))).thenAccept(whole -> {});
    }

    /**
     * For what must not be lost, and whose caller bounds its amount. It finds room in a full queue, and holds up all
     * behind it while the database refuses it for a reason that may pass. The steps are one transaction, and the stage
     * gives true. If they are refused for good they are committed one by one, and it gives whether all were taken. It
     * fails only when the writer closes.
     */
    CompletionStage<Boolean> keep(List<Step> steps) {
        return counted(enqueue(
                new Write(tables -> steps.forEach(step -> step.change().accept(tables)), steps)));
    }

    private CompletableFuture<Boolean> counted(CompletableFuture<Boolean> done) {
        return done.whenComplete((whole, failure) -> (failure == null && whole ? committed : failed).increment());
    }

    private CompletableFuture<Boolean> enqueue(Write write) {
        CompletableFuture<Boolean> done = write.done();
        synchronized (queue) {
            if (isClosing()) {
                done.completeExceptionally(new StorageException("the database is closed"));
            } else if (write.isKept() || queue.size() < MAX_QUEUED) {
                queue.add(write);
            } else {
                done.completeExceptionally(
                        new StorageException(MAX_QUEUED + " writes are already waiting for the database"));
            }
        }
        return done;
    }

    boolean healthy() {
        return reachable && thread.isAlive() && !isClosing() && System.nanoTime() - callStartNanos < STALL.toNanos();
    }

    /** Keeps a read from tying up its thread in a database that is known to be away. */
    void requireAnswering() {
        if (!healthy()) {
            throw new StorageException("the database does not answer");
        }
    }

    boolean isClosing() {
        return closing.getCount() == 0;
    }

    private void run() {
        try {
            while (!isClosing() || !queue.isEmpty()) {
                Write first = queue.poll(PROBE_INTERVAL_MS, TimeUnit.MILLISECONDS);
                if (first == null) {
                    callStartNanos = System.nanoTime();
                    setReachable(target.reachable(), null);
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
        RuntimeException refusal = commitWhenReachable(batch, false);
        if (refusal == null) {
            return;
        }
        if (batch.size() > 1) {
            write(batch.subList(0, batch.size() / 2));
            write(batch.subList(batch.size() / 2, batch.size()));
            return;
        }
        // The first attempt may only have found a connection that had died in the pool.
        Write write = batch.get(0);
        refusal = commitWhenReachable(batch, write.isKept());
        if (refusal != null && write.isKept()) {
            writeStepByStep(write);
        } else if (refusal != null) {
            StorageException failure = new StorageException("the database refused a write", refusal);
            LOG.error("{}", failure.getMessage());
            write.done().completeExceptionally(failure);
        }
    }

    private void writeStepByStep(Write write) throws InterruptedException {
        boolean whole = true;
        for (Step step : write.steps()) {
            RuntimeException refusal = commitWhenReachable(List.of(new Write(step.change(), List.of())), true);
            if (refusal != null) {
                whole = false;
                LOG.error(
                        "{}",
                        new StorageException(
                                        "The database will never take "
                                                + step.name().get(),
                                        refusal)
                                .getMessage());
            }
        }
        if (givenUp) {
            abandon(List.of(write));
        }
        write.done().complete(whole);
    }

    /**
     * Waits out an outage, dropping the writes that time out meanwhile. Returns the refusal of a database that is up.
     *
     * @param patient whether a refusal that may pass counts as an outage
     */
    private @Nullable RuntimeException commitWhenReachable(List<Write> batch, boolean patient)
            throws InterruptedException {
        while (true) {
            List<Write> live =
                    batch.stream().filter(write -> !write.done().isDone()).toList();
            if (givenUp || live.isEmpty()) {
                abandon(live);
                return null;
            }
            try {
                callStartNanos = System.nanoTime();
                commits.record(() -> target.commit(
                        tables -> live.forEach(write -> write.change().accept(tables))));
                setReachable(true, null);
                live.forEach(write -> write.done().complete(true));
                return null;
            } catch (RuntimeException e) {
                setReachable(target.reachable() && (!patient || StorageException.isForGood(e)), e);
                if (reachable) {
                    return e;
                }
                // Writes that have timed out must not fill the queue behind one that is insisted on.
                queue.removeIf(write -> write.done().isDone());
                if (closing.await(RETRY_INTERVAL_MS, TimeUnit.MILLISECONDS)) {
                    givenUp = true;
                }
            }
        }
    }

    private static void abandon(Collection<Write> writes) {
        writes.forEach(write -> write.done().completeExceptionally(new StorageException("the database is closed")));
    }

    private void setReachable(boolean now, @Nullable RuntimeException cause) {
        if (now && !reachable) {
            LOG.info("The database answers again");
        } else if (!now && reachable) {
            String news = "The database does not answer. Emergencies go on; other requests that write wait for "
                    + TIMEOUT.toSeconds() + " s and then fail";
            LOG.error("{}", cause == null ? news : new StorageException(news, cause).getMessage());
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
        givenUp = true;
        abandon(queue);
    }
}
