package org.mcptt.server.provisioning;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.provisioning.Difference;

/** One import, which the import thread moves on and any thread may look at. */
final class ImportJob {
    enum State implements Keyword {
        /** The file waits its turn, or is being read. */
        READING,
        /** The change waits its turn, or is being written in one transaction. */
        STORING,
        DONE,
        FAILED
    }

    /** The share of an import's progress that reading has. The store tells of none until it is done. */
    private static final double READ = 0.5;

    private final String id = UUID.randomUUID().toString();
    private final String name;
    private byte[] file;
    private boolean dryRun;
    private State state = State.READING;
    private double progress;
    private @Nullable String error;
    private @Nullable ImportPlan plan;
    private Instant ended = Instant.MAX;
    private long bytes;

    ImportJob(String name, byte[] file, boolean dryRun) {
        this.name = name;
        this.file = file;
        this.dryRun = dryRun;
        this.bytes = file.length;
    }

    String id() {
        return id;
    }

    String name() {
        return name;
    }

    synchronized byte[] file() {
        return file;
    }

    synchronized boolean isDryRun() {
        return dryRun;
    }

    synchronized boolean isRunning() {
        return state == State.READING || state == State.STORING;
    }

    /** The end of time while it runs. */
    synchronized Instant ended() {
        return ended;
    }

    /** About how much memory it holds. */
    synchronized long bytes() {
        return bytes;
    }

    synchronized Optional<ImportPlan> plan() {
        return Optional.ofNullable(plan);
    }

    synchronized void read(double fraction) {
        progress = Math.max(progress, dryRun ? fraction : fraction * READ);
    }

    synchronized void planned(ImportPlan made) {
        plan = made;
        bytes = file.length + made.bytes();
        if (!dryRun) {
            state = State.STORING;
            progress = READ;
        }
    }

    /** Turns a finished dry run into an import, unless an entry that its file gives has changed since. */
    synchronized void apply(Directory directory) {
        if (!dryRun || state != State.DONE || plan == null) {
            throw new ImportRefusal(
                    ImportRefusal.CONFLICT, "Only a dry run that is done can be applied, and only once.");
        }
        if (!plan.difference().startsFrom(directory)) {
            throw outdated();
        }
        dryRun = false;
        ended = Instant.MAX;
        planned(plan);
    }

    static ImportRefusal outdated() {
        return new ImportRefusal(
                ImportRefusal.CONFLICT, "Users or groups have changed since the dry run. Make a new dry run.");
    }

    /** @param failure absent if all went well */
    synchronized void end(Instant now, @Nullable String failure) {
        ended = now;
        error = failure;
        state = failure == null ? State.DONE : State.FAILED;
        progress = failure == null ? 1 : progress;
        if (failure != null) {
            // It may have failed for want of memory, which the next attempt needs.
            plan = null;
            bytes = file.length;
        }
        if (failure != null || !dryRun) {
            bytes -= file.length;
            file = new byte[0];
        }
    }

    synchronized ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", id)
                .put("name", name)
                .put("dry-run", dryRun)
                .put("state", state.keyword())
                .put("progress", Math.floor(progress * 1000) / 1000)
                .put("error", error);
        plan().map(ImportPlan::warnings).orElse(List.of()).forEach(json.putArray("warnings")::add);
        ObjectNode summary = json.putObject("summary");
        counts(summary.putObject("users"), Difference::users);
        counts(summary.putObject("groups"), Difference::groups);
        counts(summary.putObject("functional-aliases"), Difference::aliases);
        return json;
    }

    private void counts(ObjectNode counts, Function<Difference, Difference.Section<?>> kind) {
        Optional<Difference.Section<?>> section =
                plan().map(ImportPlan::difference).map(kind);
        counts.put("added", section.map(Difference.Section::added).orElse(0L))
                .put("changed", section.map(Difference.Section::changed).orElse(0L))
                .put("unchanged", section.map(some -> some.unchanged().size()).orElse(0));
    }
}
