package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.Partner;
import org.mcptt.persistence.Database;
import org.mcptt.protocol.Identity;
import org.mcptt.server.directory.Removal;
import org.mcptt.server.directory.Section;

class DirectoryLoaderTest {
    private static final Identity ALICE = Identity.of("sip:alice@x");
    private static final FunctionalAlias CHIEF =
            new FunctionalAlias(Identity.of("sip:chief@x"), "", Set.of(ALICE), 1, false, Set.of(), Set.of());

    @Test
    void aliasesListsAndServersOutlastTheirFileAndACsvRow(@TempDir Path folder) throws IOException {
        Path document = Files.writeString(folder.resolve("a.yaml"), """
                users: [{id: sip:alice@x, private-call-list: sip:bob@y, server: sip:y}]
                groups: [{id: sip:fire@x, type: chat, server: sip:z, server-psi: sip:groups@z}]
                functional-aliases: [{id: sip:chief@x, users: sip:alice@x}]
                """);
        Path rows = Files.writeString(folder.resolve("b.csv"), "id,name\nsip:alice@x,Alice\n");

        try (Database database = Database.open(Database.embeddedUrl(folder), null, null, new SimpleMeterRegistry())) {
            assertThat(DirectoryLoader.load(database.directory(), List.of(document))
                            .aliases())
                    .containsExactly(CHIEF);
            DirectoryLoader.load(database.directory(), List.of(rows));
            Directory stored = DirectoryLoader.load(database.directory(), List.of());

            assertThat(stored.aliases()).containsExactly(CHIEF);
            assertThat(stored.groups())
                    .extracting(Group::server)
                    .containsExactly(Optional.of(new Partner("sip:z", Identity.tryParse("sip:groups@z"))));
            assertThat(stored.user(ALICE)).hasValueSatisfying(user -> {
                assertThat(user.name()).isEqualTo("Alice");
                assertThat(user.server()).contains(new Partner("sip:y", Optional.empty()));
                assertThat(user.privateCalls().callable()).containsExactly(Identity.of("sip:bob@y"));
            });
        }
    }

    @Test
    void aFileThatUndoesAnEditIsReportedWithWhatItChanges(@TempDir Path folder) throws IOException {
        List<Path> files = List.of(Files.writeString(
                folder.resolve("a.yaml"), "groups: [{id: 'sip:fire@x', type: chat, members: ['sip:alice@x']}]"));
        List<String> reports = new ArrayList<>();

        try (Database database = Database.open(Database.embeddedUrl(folder), null, null, new SimpleMeterRegistry())) {
            Directory first = DirectoryLoader.load(
                    database.directory(), files, (change, stored) -> reports.add(Section.describe(change, stored)));
            database.directory()
                    .apply(Removal.ofUser(ALICE, first))
                    .toCompletableFuture()
                    .join();
            DirectoryLoader.load(
                    database.directory(), files, (change, stored) -> reports.add(Section.describe(change, stored)));
        }

        assertThat(reports).containsExactly("", "changed the group sip:fire@x: members +sip:alice@x");
    }
}
