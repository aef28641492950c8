package org.mcptt.deploy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.stream.Stream;
import org.mcptt.settings.StartException;

/**
 * The one folder that a server writes in.
 *
 * @param lock keeps other servers out until it is closed, or the process ends in any way
 */
record DataDirectory(Path root, FileChannel lock) {

    /** Makes the folder if need be, locks it, and clears what WildFly left in it last time. */
    static DataDirectory claim(Path given) {
        Path root = given.toAbsolutePath().normalize();
        try {
            if (!Files.isDirectory(root)) {
                // It will hold identities and call records. A folder that exists keeps the rights that it was given.
                Files.setPosixFilePermissions(
                        Files.createDirectories(root), PosixFilePermissions.fromString("rwx------"));
            }
            FileChannel lock =
                    FileChannel.open(root.resolve("server.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new StartException("data.dir " + root + " is in use by another server");
            }
            DataDirectory directory = new DataDirectory(root, lock);
            delete(directory.scratch());
            Files.createDirectories(directory.temporary());
            if (!Files.isDirectory(directory.logs())) {
                Files.createDirectory(directory.logs());
            }
            return directory;
        } catch (IOException e) {
            throw StartException.of("cannot use data.dir " + root, e);
        }
    }

    Path logs() {
        return root.resolve("log");
    }

    /** WildFly's working files; none outlives a run. */
    Path scratch() {
        return root.resolve("wildfly-scratch");
    }

    Path temporary() {
        return scratch().resolve("tmp");
    }

    private static void delete(Path folder) throws IOException {
        if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> tree = Files.walk(folder)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
