package org.mcptt.server;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.server.access.ChangeLog;
import org.mcptt.server.directory.DirectoryEditor;
import org.mcptt.server.provisioning.ClusterImports;
import org.mcptt.server.provisioning.HeapGuard;
import org.mcptt.server.provisioning.Importer;
import org.mcptt.server.provisioning.Imports;

/** Makes what imports provisioning files, and its thread. */
@Dependent
public class ImportWiring {
    @Produces
    @Singleton
    static Imports imports(Directory directory, DirectoryEditor editor, ChangeLog changes, Parts parts) {
        ScheduledExecutorService thread =
                Executors.newSingleThreadScheduledExecutor(PooledMailboxes.threads("mcptt-import"));
        AutoCloseable stop = thread::shutdownNow;
        parts.add(stop);
        HeapGuard heap = HeapGuard.ofThisProcess();
        InstantSource clock = InstantSource.system();
        Imports imports = new Imports(
                directory,
                new Importer(directory, editor::edit, editor::check, changes::record, heap, clock),
                thread,
                heap,
                clock);
        thread.scheduleWithFixedDelay(imports::forgetOld, 1, 1, TimeUnit.MINUTES);
        return imports;
    }

    @Produces
    @Singleton
    static ClusterImports clusterImports(Imports imports, Everywhere everywhere) {
        return new ClusterImports(imports, everywhere);
    }

    /** Other nodes may ask before this one's API is first used. */
    static void start(@Observes Starting starting, ClusterImports answersOtherNodes) {}
}
