package org.mcptt.server.provisioning;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.DirectoryChange;
import org.mcptt.provisioning.DeadEnds;
import org.mcptt.provisioning.Difference;
import org.mcptt.provisioning.Provisioning;
import org.mcptt.provisioning.ProvisioningReader;
import org.mcptt.provisioning.ReadingListener;

/**
 * What a file comes to.
 *
 * @param basis a copy of the directory that it was read against
 */
record ImportPlan(Directory basis, Difference difference, List<String> warnings) {
    /** Rough sizes, for the bound on what is kept. */
    private static final int BYTES_PER_ENTRY = 400;

    private static final int BYTES_PER_REFERENCE = 100;

    /** Throws {@link ProvisioningException}, or what either consumer throws. */
    static ImportPlan of(String name, byte[] file, Directory directory, IntConsumer opening, DoubleConsumer progress) {
        List<String> warnings = new ArrayList<>();
        Directory basis = copy(directory);
        Provisioning given = ProvisioningReader.read(name, file, basis, new ReadingListener() {
            @Override
            public void opening(int bytes) {
                opening.accept(bytes);
            }

            @Override
            public void progress(double fraction) {
                progress.accept(fraction);
            }

            @Override
            public void warning(String line) {
                warnings.add(line);
            }
        });
        Directory result = copy(basis);
        given.users().forEach(result::put);
        given.groups().forEach(result::put);
        warnings.addAll(DeadEnds.in(result));
        return new ImportPlan(basis, Difference.of(given, basis), List.copyOf(warnings));
    }

    private static Directory copy(Directory directory) {
        Directory copy = new Directory();
        directory.users().forEach(copy::put);
        directory.groups().forEach(copy::put);
        directory.aliases().forEach(copy::put);
        return copy;
    }

    /** Whether reading the file against this directory would give the same, as nothing in it has changed. */
    boolean holdsFor(Directory directory) {
        return size(directory) == size(basis)
                && basis.users().stream()
                        .allMatch(user ->
                                directory.user(user.id()).filter(user::equals).isPresent())
                && basis.groups().stream()
                        .allMatch(group -> directory
                                .group(group.id())
                                .filter(group::isSameAs)
                                .isPresent())
                && basis.aliases().stream()
                        .allMatch(alias -> directory
                                .alias(alias.id())
                                .filter(alias::equals)
                                .isPresent());
    }

    DirectoryChange change() {
        return new DirectoryChange(
                difference.users().results(),
                difference.groups().results(),
                difference.aliases().results(),
                Set.of());
    }

    long bytes() {
        long members = difference.groups().results().stream()
                .mapToLong(group -> group.members().size())
                .sum();
        return (long) difference.size() * BYTES_PER_ENTRY + (size(basis) + members) * BYTES_PER_REFERENCE;
    }

    private static int size(Directory directory) {
        return directory.users().size()
                + directory.groups().size()
                + directory.aliases().size();
    }
}
