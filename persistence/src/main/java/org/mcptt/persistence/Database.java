package org.mcptt.persistence;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.AliasStore;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.domain.store.SharingStore;
import org.mcptt.domain.store.Succession;
import org.mcptt.protocol.Identity;

/**
 * The stores, in H2 or PostgreSQL. The stage of a write completes on the writer's thread, so what depends on it must
 * not block. A load that fails throws {@link StorageException}.
 */
public final class Database implements AutoCloseable {
    private record Durable(Connections connections, Sessions sessions, AtomicReference<Consumer<Tables>> guard)
            implements Writer.Target {
        @Override
        public void commit(Consumer<Tables> changes) {
            sessions.commit(Objects.requireNonNull(guard.get()).andThen(changes));
            connections.sync();
        }

        @Override
        public boolean reachable() {
            return connections.reachable();
        }
    }

    private final Connections connections;
    private final Sessions sessions;
    private final Writer writer;
    private final MeterRegistry meters;
    private final StoredChanges changes;
    private final AtomicReference<Consumer<Tables>> guard = new AtomicReference<>(tables -> {});

    private Database(Connections connections, Sessions sessions, MeterRegistry meters) {
        this.connections = connections;
        this.sessions = sessions;
        this.meters = meters;
        this.writer = new Writer(new Durable(connections, sessions, guard), meters);
        this.changes = new StoredChanges(sessions, writer);
    }

    /** The URL of the H2 file under a data directory, which is created on opening. */
    public static String embeddedUrl(Path dataDir) {
        return Connections.embeddedUrl(dataDir);
    }

    /**
     * Connects, and creates or updates the schema.
     *
     * @throws StorageException with one line for the operator, also when another server has the embedded database
     */
    public static Database open(String url, @Nullable String user, @Nullable String password, MeterRegistry meters) {
        return open(url, user, password, Tenancy.ALONE, meters);
    }

    /** The same. PostgreSQL is refused while a server of the other kind uses it. */
    public static Database open(
            String url, @Nullable String user, @Nullable String password, Tenancy tenancy, MeterRegistry meters) {
        Connections connections = new Connections(url, user, password, tenancy);
        CompletableFuture<Sessions> sessions = CompletableFuture.supplyAsync(
                () -> new Sessions(connections), task -> new Thread(task, "mcptt-store-start").start());
        try {
            connections.requireWritable();
            if (connections.isH2()) {
                TableCopies.settle(connections.dataSource());
            } else {
                tenancy.requireNoOtherKind(connections.dataSource());
            }
            Migrations.apply(connections.dataSource());
            return new Database(connections, sessions.join(), meters);
        } catch (RuntimeException e) {
            sessions.thenAccept(Sessions::close);
            connections.close();
            throw connections.cannotOpen(e);
        }
    }

    public DirectoryStore directory() {
        return new StoredDirectory(sessions, writer);
    }

    public AuthorisationStore authorisations() {
        return new StoredAuthorisations(sessions, writer);
    }

    public AffiliationStore affiliations() {
        return new StoredAffiliations(sessions, writer);
    }

    public AliasStore aliases() {
        return new StoredActivations(sessions, writer);
    }

    public SharingStore sharing() {
        return new StoredSharing(sessions, writer);
    }

    public CallRecordStore callRecords() {
        return new StoredCallRecords(sessions, writer);
    }

    /**
     * Replays the journal in this directory and starts a new one. Call it once, before the affiliations are loaded.
     *
     * @throws StorageException with one line for the operator; the journal then loses nothing
     */
    public JournalledEmergencies openEmergencies(Path dataDir) {
        return openEmergencies(dataDir, JournalledEmergencies.Limits.DEFAULT);
    }

    JournalledEmergencies openEmergencies(Path dataDir, JournalledEmergencies.Limits limits) {
        return new JournalledEmergencies(sessions, writer, dataDir, limits, meters);
    }

    /** For a node of a cluster, before it joins: the other nodes may otherwise take over without its journal. */
    public void closeLastRun(Path dataDir) {
        new StoredSuccession(sessions, writer).replay(new JournalFile(dataDir));
    }

    /** For a node of a cluster, once it has joined. The database refuses its writes when others have closed the run. */
    public JournalledEmergencies openEmergencies(Path dataDir, UUID run, Succession.Copies copies) {
        guard.set(tables -> StoredSuccession.requireOpen(tables, run));
        return new JournalledEmergencies(
                sessions, writer, dataDir, JournalledEmergencies.Limits.DEFAULT, meters, run, copies);
    }

    public Succession succession() {
        return new StoredSuccession(sessions, writer);
    }

    public AccessStore access() {
        return new StoredAccess(sessions, writer);
    }

    public ChangeStore changes() {
        return changes;
    }

    public AuditTrail audit() {
        return new StoredAudit(sessions, writer);
    }

    /** The part of the audit trail in which this is the user or the peer. */
    public AuditTrail auditOf(Identity user) {
        StoredAudit all = new StoredAudit(sessions, writer);
        return (group, below, limit) -> all.pageOf(user, group, below, limit);
    }

    /**
     * Whether the database answered the last write, or the probe that is made each idle second, and has not been silent
     * over this one for 5 s. Does not block.
     */
    public boolean healthy() {
        return writer.healthy();
    }

    /** Whether a node of a cluster is connected. It blocks, and is false if the database does not answer. */
    public boolean isUsedByNode() {
        try {
            return !connections.isH2() && Tenancy.ALONE.seesOtherKind(connections.dataSource());
        } catch (StorageException unanswered) {
            return false;
        }
    }

    /** Deletes the records of calls that ended before this time, and gives their number. Does not block. */
    public CompletionStage<Long> pruneCallRecords(Instant before) {
        return new StoredCallRecords(sessions, writer).prune(before);
    }

    /** Deletes the audit entries and the changes from before this time, and gives their number. Does not block. */
    public CompletionStage<Long> pruneAudit(Instant before) {
        return new StoredAudit(sessions, writer).prune(before).thenCombine(changes.prune(before), Long::sum);
    }

    /** Commits the writes that are waiting first. */
    @Override
    public void close() {
        writer.close();
        sessions.close();
        connections.close();
    }
}
