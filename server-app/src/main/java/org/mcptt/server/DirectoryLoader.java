package org.mcptt.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.protocol.Identity;
import org.mcptt.provisioning.Provisioning;
import org.mcptt.provisioning.ProvisioningReader;
import org.mcptt.provisioning.ReadingListener;
import org.mcptt.settings.StartException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads the stored users, groups and functional aliases, and applies the provisioning files to them. */
final class DirectoryLoader {
    private static final Logger LOG = LoggerFactory.getLogger(DirectoryLoader.class);
    private static final int MAX_NAMED = 10;

    private DirectoryLoader() {}

    /** Stores nothing at all if one of the files has a fault. */
    static Directory load(DirectoryStore store, List<Path> files) {
        return load(store, files, (change, stored) -> {});
    }

    /** The listener hears what the files have changed, with the directory as it was. */
    static Directory load(DirectoryStore store, List<Path> files, BiConsumer<DirectoryChange, Directory> changed) {
        Directory directory = new Directory();
        directory.apply(new DirectoryChange(store.loadUsers(), store.loadGroups(), store.loadAliases(), Set.of()));
        if (files.isEmpty()) {
            return directory;
        }
        Provisioning given = ProvisioningReader.read(files, directory, new ReadingListener() {
            @Override
            public void warning(String line) {
                LOG.warn("{}", line);
            }
        });
        DirectoryChange change =
                new DirectoryChange(given.users(), given.groups(), given.aliases(), Set.of()).newTo(directory);
        try {
            store.apply(change).toCompletableFuture().join();
        } catch (CompletionException e) {
            throw new StartException("cannot store the provisioned users and groups: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage());
        }
        warnOfReplaced(change, directory);
        changed.accept(change, directory);
        directory.apply(change);
        return directory;
    }

    /** An operator may have edited them, and not expect a restart to undo that. */
    private static void warnOfReplaced(DirectoryChange change, Directory stored) {
        List<Identity> replaced = change.ids().stream()
                .filter(id -> stored.user(id).isPresent()
                        || stored.group(id).isPresent()
                        || stored.alias(id).isPresent())
                .sorted()
                .toList();
        if (!replaced.isEmpty()) {
            LOG.warn(
                    "The provision files replace {} stored entries that differ from them, such as {}",
                    replaced.size(),
                    replaced.subList(0, Math.min(MAX_NAMED, replaced.size())));
        }
    }
}
