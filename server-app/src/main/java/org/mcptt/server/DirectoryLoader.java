package org.mcptt.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.store.DirectoryStore;
import org.mcptt.provisioning.Provisioning;
import org.mcptt.provisioning.ProvisioningReader;
import org.mcptt.settings.StartException;

/** Loads the stored users, groups and functional aliases, and applies the provisioning files to them. */
final class DirectoryLoader {
    private DirectoryLoader() {}

    /** Stores nothing at all if one of the files has a fault. */
    static Directory load(DirectoryStore store, List<Path> files) {
        Directory directory = new Directory();
        store.loadUsers().forEach(directory::put);
        store.loadGroups().forEach(directory::put);
        store.loadAliases().forEach(directory::put);
        if (files.isEmpty()) {
            return directory;
        }
        Provisioning given = ProvisioningReader.read(files, directory);
        try {
            store.save(given.users(), given.groups(), given.aliases())
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new StartException("cannot store the provisioned users and groups: "
                    + Objects.requireNonNullElse(e.getCause(), e).getMessage());
        }
        given.users().forEach(directory::put);
        given.groups().forEach(directory::put);
        given.aliases().forEach(directory::put);
        return directory;
    }
}
