package org.mcptt.server.provisioning;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mcptt.domain.directory.Directory;
import org.mcptt.provisioning.Difference;
import org.mcptt.provisioning.ProvisioningReader;
import org.mcptt.server.access.Actor;
import org.mcptt.server.listing.Page;

/** The imports of this node. They run one at a time, and the latest are kept in memory. Methods throw {@link ImportRefusal}. */
public final class Imports {
    /** Those being uploaded, waiting or at work. */
    static final int MAX_RUNNING = 3;

    static final int MAX_KEPT = 20;
    static final Duration KEPT_FOR = Duration.ofHours(1);
    private static final int MEBIBYTE = 1 << 20;
    private static final long MAX_KEPT_BYTES = 128L * MEBIBYTE;

    private final Directory directory;
    private final Importer importer;
    private final Executor thread;
    private final HeapGuard heap;
    private final InstantSource clock;
    private final Semaphore running = new Semaphore(MAX_RUNNING);
    private final Map<String, ImportJob> jobs = new ConcurrentHashMap<>();

    /** @param thread runs one task at a time */
    public Imports(Directory directory, Importer importer, Executor thread, HeapGuard heap, InstantSource clock) {
        this.directory = directory;
        this.importer = importer;
        this.thread = thread;
        this.heap = heap;
        this.clock = clock;
    }

    /** @param upload takes the most KiB that the file may have. It is asked only once there is a place for the import */
    public ObjectNode start(String name, boolean dryRun, Actor actor, IntFunction<byte[]> upload) {
        return submit(actor, () -> {
            long limit = Math.min((long) ProvisioningReader.FILE_MEBIBYTES * MEBIBYTE, heap.largestFile());
            return new ImportJob(name, upload.apply((int) (limit >> 10)), dryRun);
        });
    }

    boolean has(String id) {
        forgetOld();
        return jobs.containsKey(id);
    }

    ObjectNode get(String id) {
        return job(id).json();
    }

    ObjectNode apply(String id, Actor actor) {
        ImportJob job = job(id);
        return submit(actor, () -> {
            job.apply(directory);
            return job;
        });
    }

    /** The cursor is the number of those before. */
    Page differences(String id, int from, int limit) {
        Difference difference = job(id).plan()
                .orElseThrow(() -> new ImportRefusal(ImportRefusal.CONFLICT, "The import is reading, or has failed."))
                .difference();
        int to = Math.min(difference.size(), from + limit);
        return new Page(
                IntStream.range(from, to).mapToObj(difference::describe).toList(),
                to < difference.size() ? String.valueOf(to) : null);
    }

    static ImportRefusal unknown() {
        return new ImportRefusal(ImportRefusal.NOT_FOUND, "There is no such import, or it is no longer kept.");
    }

    private ImportJob job(String id) {
        return Optional.ofNullable(jobs.get(id)).orElseThrow(Imports::unknown);
    }

    private ObjectNode submit(Actor actor, Supplier<ImportJob> next) {
        if (!running.tryAcquire()) {
            throw new ImportRefusal(
                    ImportRefusal.TOO_MANY, MAX_RUNNING + " imports are under way. Try again when one has ended.");
        }
        boolean handedOver = false;
        try {
            ImportJob job = next.get();
            ObjectNode json = job.json();
            jobs.put(job.id(), job);
            thread.execute(() -> run(job, actor));
            handedOver = true;
            return json;
        } catch (RejectedExecutionException e) {
            throw new ImportRefusal(ImportRefusal.STOPPING, "The server is stopping.");
        } finally {
            if (!handedOver) {
                running.release();
            }
        }
    }

    private void run(ImportJob job, Actor actor) {
        try {
            importer.run(job, actor);
        } finally {
            running.release();
            forgetOld();
        }
    }

    /** Keeps the latest to end whatever its size, or a large dry run could never be applied. */
    public synchronized void forgetOld() {
        Instant oldest = clock.instant().minus(KEPT_FOR);
        Map<ImportJob, Instant> ended = new HashMap<>();
        jobs.values().forEach(job -> ended.put(job, job.ended()));
        List<ImportJob> latestFirst = ended.keySet().stream()
                .filter(job -> !Instant.MAX.equals(ended.get(job)))
                .sorted(Comparator.comparing(job -> Objects.requireNonNull(ended.get(job)), Comparator.reverseOrder()))
                .toList();
        long bytes = 0;
        for (int i = 0; i < latestFirst.size(); i++) {
            ImportJob job = latestFirst.get(i);
            bytes += job.bytes();
            boolean noRoom = i >= MAX_KEPT || (i > 0 && bytes > Math.min(MAX_KEPT_BYTES, heap.largestFile()));
            if (!job.isRunning() && (noRoom || job.ended().isBefore(oldest))) {
                jobs.remove(job.id());
            }
        }
    }
}
