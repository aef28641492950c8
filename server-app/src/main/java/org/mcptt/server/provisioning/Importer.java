package org.mcptt.server.provisioning;

import java.time.InstantSource;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.event.Event;
import org.mcptt.provisioning.Difference;
import org.mcptt.provisioning.ProvisioningException;
import org.mcptt.server.access.Actor;
import org.mcptt.server.directory.ConflictException;
import org.mcptt.server.directory.Section;
import org.mcptt.server.listing.UnavailableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the work of an import, on the import thread, and tells how it ended. */
public final class Importer {
    /** Where the outcome of an import is recorded, with its HTTP status. */
    public interface Audit {
        void record(Actor actor, String action, String target, int status, String detail);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Importer.class);

    private final Directory directory;
    private final Consumer<Function<Directory, DirectoryChange>> editor;
    private final Consumer<DirectoryChange> check;
    private final Audit audit;
    private final HeapGuard heap;
    private final InstantSource clock;

    /** The editor and the check are those of {@link DirectoryEditor}. */
    public Importer(
            Directory directory,
            Consumer<Function<Directory, DirectoryChange>> editor,
            Consumer<DirectoryChange> check,
            Audit audit,
            HeapGuard heap,
            InstantSource clock) {
        this.directory = directory;
        this.editor = editor;
        this.check = check;
        this.audit = audit;
        this.heap = heap;
        this.clock = clock;
    }

    void run(ImportJob job, Actor actor) {
        try {
            work(job);
            end(job, actor, 200, null);
        } catch (ProvisioningException e) {
            end(job, actor, 400, e.getMessage());
        } catch (ImportRefusal e) {
            end(job, actor, e.status(), e.getMessage());
        } catch (ConflictException e) {
            end(job, actor, ImportRefusal.CONFLICT, e.getMessage());
        } catch (UnavailableException e) {
            end(job, actor, 503, e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("An import failed", e);
            end(job, actor, 500, "The import failed. The server's log has the cause.");
        }
    }

    /** The file is read before the edit, so that other edits wait only for the store. */
    private void work(ImportJob job) {
        boolean approved = job.plan().isPresent();
        ImportPlan plan = job.plan().orElseGet(() -> read(job, directory));
        job.planned(plan);
        if (job.isDryRun()) {
            check.accept(plan.change());
            return;
        }
        // The store makes a row of each entry, and the embedded database holds those once more until the commit.
        heap.requireRoom(2 * plan.bytes());
        editor.accept(now -> {
            if (plan.holdsFor(now)) {
                return plan.change();
            }
            ImportPlan again = read(job, now);
            if (approved && !again.difference().hasChangesOf(plan.difference())) {
                throw ImportJob.outdated();
            }
            job.planned(again);
            return again.change();
        });
    }

    private ImportPlan read(ImportJob job, Directory known) {
        return ImportPlan.of(job.name(), job.file(), known, heap::requireRoomToDecode, fraction -> {
            if (Thread.currentThread().isInterrupted()) {
                throw new ImportRefusal(ImportRefusal.STOPPING, "The server is stopping.");
            }
            heap.requireRoom(0);
            job.read(fraction);
        });
    }

    /** The record comes first, so that whoever sees the end finds it. */
    private void end(ImportJob job, Actor actor, int status, @Nullable String error) {
        String outcome = error == null ? counts(job.plan().orElseThrow().difference()) : error;
        if (!job.isDryRun()) {
            String named = outcome.startsWith(job.name()) ? outcome : job.name() + ": " + outcome;
            String altered = job.plan()
                    .filter(plan -> error == null)
                    .map(plan -> Section.describe(plan.change(), plan.basis()))
                    .orElse("");
            audit.record(
                    actor,
                    "finish-import",
                    "imports/" + job.id(),
                    status,
                    altered.isEmpty() ? named : named + ". It " + altered);
        }
        job.end(clock.instant(), error);
        Event.of("import-finished")
                .with("id", job.id())
                .with("name", job.name())
                .with("actor", actor.name())
                .with("dry-run", job.isDryRun())
                .with("state", error == null ? ImportJob.State.DONE : ImportJob.State.FAILED)
                .with(error == null ? "summary" : "cause", outcome)
                .publish();
    }

    private static String counts(Difference difference) {
        return String.join(
                "; ",
                counts("users", difference.users()),
                counts("groups", difference.groups()),
                counts("functional aliases", difference.aliases()));
    }

    private static String counts(String kind, Difference.Section<?> section) {
        return kind + " " + section.added() + " added, " + section.changed() + " changed";
    }
}
