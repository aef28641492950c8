package org.mcptt.server;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.persistence.Database;
import org.mcptt.server.access.Actor;
import org.mcptt.server.access.ChangeLog;
import org.mcptt.server.access.Role;
import org.mcptt.server.directory.DirectoryEditor;
import org.mcptt.server.directory.Section;
import org.mcptt.server.listing.AliasListing;
import org.mcptt.server.listing.DirectoryListing;
import org.mcptt.server.listing.StateListing;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;

/** Makes the directory, and what lists and changes it. */
@Dependent
public class DirectoryWiring {
    /** For a node that has missed word of a change, because the node that made it failed just then. */
    private static final Duration FULL_READ = Duration.ofMinutes(5);

    @Produces
    @Singleton
    static DirectoryEditor.Stale stale(Everywhere everywhere) {
        return new DirectoryEditor.Stale(everywhere);
    }

    /** It takes the list of stale entries so that no change during the load goes unheard. */
    @Produces
    @Singleton
    static Directory directory(
            Settings settings, Database database, Everywhere everywhere, DirectoryEditor.Stale stale, ChangeLog log) {
        return DirectoryLoader.load(database.directory(), settings.get(Keys.PROVISION), (change, stored) -> {
            DirectoryEditor.announce(change, everywhere);
            String altered = Section.describe(change, stored);
            if (!altered.isEmpty()) {
                log.record(
                        new Actor("provision files", Role.ADMINISTRATOR, ""),
                        "load-provision",
                        "provision",
                        200,
                        "The start " + altered);
            }
        });
    }

    @Produces
    @Singleton
    static DirectoryEditor editor(
            Directory directory,
            Database database,
            Roles roles,
            ControllingServer controlling,
            ParticipatingServer participating,
            Functions functions,
            Everywhere everywhere,
            DirectoryEditor.Stale stale) {
        return new DirectoryEditor(
                directory,
                database.directory(),
                database::healthy,
                new LiveDirectory(directory, roles, controlling, participating.control(), functions.node()),
                everywhere,
                stale);
    }

    @Produces
    @Singleton
    static StateListing stateListing(
            Directory directory,
            DirectoryListing listing,
            ControllingServer controlling,
            ParticipatingServer participating,
            Functions functions,
            Everywhere everywhere) {
        return new StateListing(
                directory,
                listing,
                functions.groups()::affiliations,
                controlling::holders,
                participating.control()::sessions,
                everywhere);
    }

    @Produces
    @Singleton
    static DirectoryListing directoryListing(
            Directory directory, ParticipatingServer participating, Functions functions) {
        return new DirectoryListing(
                directory,
                participating::clients,
                functions.groups()::affiliations,
                participating.control()::isLoggedOn);
    }

    @Produces
    @Singleton
    static AliasListing aliasListing(Directory directory, ControllingServer controlling) {
        return new AliasListing(directory, controlling::holders);
    }

    static void start(
            @Observes Starting starting,
            DirectoryEditor editor,
            DirectoryEditor.Stale stale,
            StateListing answersOtherNodes,
            Functions functions,
            Parts parts) {
        ScheduledExecutorService timer =
                Executors.newSingleThreadScheduledExecutor(PooledMailboxes.threads("mcptt-directory"));
        timer.scheduleWithFixedDelay(editor::catchUp, 0, 1, TimeUnit.SECONDS);
        if (functions.node().isPresent()) {
            timer.scheduleWithFixedDelay(
                    stale::everything, FULL_READ.toSeconds(), FULL_READ.toSeconds(), TimeUnit.SECONDS);
        }
        // With no interrupt, on which H2 would close its file.
        parts.add(timer::shutdown);
    }
}
