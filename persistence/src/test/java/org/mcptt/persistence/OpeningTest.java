package org.mcptt.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.MVStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.AffiliationStore;

class OpeningTest {
    @TempDir
    private Path dataDir;

    private static Database open(String url) {
        return Database.open(url, null, null, new SimpleMeterRegistry());
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aSecondServerIsRefusedAndAKilledOneLosesNothingItConfirmed() throws Exception {
        String url = Database.embeddedUrl(dataDir.resolve("new folder"));
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        AffiliatingProcess.class.getName(),
                        url)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        int confirmed = 100;
        try (BufferedReader output = server.inputReader()) {
            assertThat(output.lines().limit(confirmed).count()).isEqualTo(confirmed);
            assertThatThrownBy(() -> open(url))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("new folder")
                    .hasMessageContaining("in use by another server");

            // Unlike the process's own method, the handle's leaves the output open.
            server.toHandle().destroyForcibly();
            server.waitFor();
            confirmed += (int) output.lines().count();
        } finally {
            server.destroyForcibly();
        }

        try (Database database = open(url)) {
            assertThat(database.affiliations().load().stream()
                            .map(Affiliation::user)
                            .collect(Collectors.toSet()))
                    .containsAll(IntStream.range(0, confirmed)
                            .mapToObj(Samples::userId)
                            .toList());
        }
    }

    @Test
    void aFileThatH2HasGivenUpIsOpenedAgainAndNoWriteIsLost() throws SQLException {
        String url = Database.embeddedUrl(dataDir);
        try (Database database = open(url)) {
            AffiliationStore store = database.affiliations();
            store.save(Samples.FIRE, Samples.userId(1), Set.of(Samples.HANDHELD))
                    .toCompletableFuture()
                    .join();
            MVStore file;
            try (JdbcConnection connection = (JdbcConnection) DriverManager.getConnection(url)) {
                file = ((SessionLocal) connection.getSession())
                        .getDatabase()
                        .getStore()
                        .getMvStore();
            }
            // What H2 does when the disk is full.
            file.closeImmediately();

            store.save(Samples.FIRE, Samples.userId(2), Set.of(Samples.HANDHELD))
                    .toCompletableFuture()
                    .join();

            assertThat(database.healthy()).isTrue();
            assertThat(store.load())
                    .extracting(Affiliation::user)
                    .containsExactlyInAnyOrder(Samples.userId(1), Samples.userId(2));
        }
    }

    @Test
    void aFileThatCannotBeWrittenStopsTheStart() {
        String url = Database.embeddedUrl(dataDir);
        open(url).close();

        assertThatThrownBy(() -> open(url + ";ACCESS_MODE_DATA=r"))
                .hasMessageStartingWith("cannot open the database")
                .hasMessageContaining("read-only");
    }

    @Test
    void aFirstStartThatWasKilledHalfWayThroughItsMigrationIsFinished() throws SQLException {
        String url = Database.embeddedUrl(dataDir);
        open(url).close();
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute("delete from \"flyway_schema_history\" where \"version\" is not null");
            sql.execute("drop table call_leg");
        }

        try (Database database = open(url)) {
            database.callRecords()
                    .add(Samples.call("a", Samples.NOON))
                    .toCompletableFuture()
                    .join();

            assertThat(database.callRecords().page(null, 1)).containsExactly(Samples.call("a", Samples.NOON));
        }
    }

    @Test
    void aDamagedFileIsNamedAndLeftAsItIs() throws IOException {
        String damaged = "not a database\n".repeat(1_000);
        Path file =
                Files.writeString(Files.createDirectory(dataDir.resolve("db")).resolve("mcptt.mv.db"), damaged);

        assertThatThrownBy(() -> open(Database.embeddedUrl(dataDir)))
                .hasMessageStartingWith("cannot open the database")
                .hasMessageContaining("corrupted")
                .hasMessageNotContaining("\n");
        assertThat(file).hasContent(damaged);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres://mcptt:secret@127.0.0.1/mcptt",
                "jdbc:postgresql://127.0.0.1:port/mcptt?password=secret"
            })
    void aBadUrlIsNamedWithoutItsPassword(String url) {
        assertThatThrownBy(() -> open(url)).hasMessageStartingWith("db.url").hasMessageNotContaining("secret");
    }

    @Test
    void aDataDirectoryCannotAddOptionsToTheUrl() {
        assertThatThrownBy(() -> Database.embeddedUrl(Path.of("a;b"))).hasMessageContaining("semicolon");
    }

    @Test
    void everyMigrationScriptIsListed() throws Exception {
        try (Stream<Path> scripts =
                Files.list(Path.of(Migrations.class.getResource("migration").toURI()))) {
            assertThat(scripts.map(script -> script.getFileName().toString()))
                    .containsExactlyInAnyOrderElementsOf(Migrations.SCRIPTS);
        }
    }
}
