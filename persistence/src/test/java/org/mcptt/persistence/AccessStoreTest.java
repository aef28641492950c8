package org.mcptt.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.persistence.Samples.NOON;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.persistence.AccessStore.Account;
import org.mcptt.persistence.AccessStore.Session;
import org.mcptt.persistence.ChangeStore.Entry;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessStoreTest {
    private String url;
    private SimpleMeterRegistry meters;
    private Database database;

    @BeforeAll
    void open(@TempDir Path dataDir) {
        url = url(dataDir);
        connect();
    }

    private void connect() {
        meters = new SimpleMeterRegistry();
        database = Database.open(url, null, null, meters);
    }

    @BeforeEach
    void empty() throws SQLException {
        for (String table : List.of("console_account", "console_session", "change_entry")) {
            sql("delete from " + table);
        }
    }

    @AfterAll
    void close() {
        database.close();
    }

    private static Entry entry(String id, String actor, String detail, Instant time) {
        return new Entry(id, time, actor, "operator", "127.0.0.1", "end-call", "calls/" + id, 204, detail);
    }

    private Stream<String> ids(String actor, String text, long below) {
        return database.changes().page(actor, text, below, 2).stream()
                .map(numbered -> numbered.entry().id());
    }

    @Test
    void everyFieldSurvivesARestart() {
        Account account = new Account("alice", "viewer", "$argon2id$", NOON);
        Session session = new Session("a", "oidc:Zo\u00eb", "operator", "stamp", NOON, NOON.plusSeconds(1));
        Entry entry = entry("a", "alice", "<img src=x onerror=alert(1)>\n'=1+1", NOON);
        database.access().update("alice", old -> Optional.of(account));
        database.access().addSession(session);
        database.access().addSession(new Session("b", "alice", "viewer", "stamp", NOON, NOON));
        database.access().removeSession("b");
        database.changes().add(entry);

        database.close();
        assertThat(done(database.changes().add(entry("late", "", "", NOON)))).isFalse();
        connect();

        assertThat(database.access().loadAccounts()).containsExactly(account);
        assertThat(database.access().loadSessions()).containsExactly(session);
        assertThat(database.changes().page("", "", Long.MAX_VALUE, 9))
                .extracting(ChangeStore.Numbered::entry)
                .containsExactly(entry);
    }

    @Test
    void anAccountIsChangedFromWhatIsStored() {
        AccessStore store = database.access();
        store.update("alice", old -> Optional.of(new Account("alice", "viewer", "first", NOON)));

        Optional<Account> changed = done(store.update(
                "alice",
                old -> old.map(stored -> new Account("alice", "operator", stored.passwordHash() + "+", NOON))));

        assertThat(store.loadAccounts())
                .containsExactly(new Account("alice", "operator", "first+", NOON))
                .containsExactly(changed.orElseThrow());
        assertThat(done(store.update("alice", old -> Optional.empty()))).isEmpty();
        assertThat(store.loadAccounts()).isEmpty();
    }

    @Test
    void changesArePagedFilteredAndPruned() {
        database.changes().add(entry("a", "alice", "100% Done!", NOON));
        database.changes().add(entry("b", "bob", "1000 done\0", NOON.plusSeconds(1)));
        done(database.changes().add(entry("c", "alice", "", NOON.plusSeconds(2))));
        long second = database.changes().page("", "", Long.MAX_VALUE, 2).get(1).number();

        assertThat(ids("", "", Long.MAX_VALUE)).containsExactly("c", "b");
        assertThat(ids("", "", second)).containsExactly("a");
        assertThat(ids("alice", "", Long.MAX_VALUE)).containsExactly("c", "a");
        assertThat(ids("", "DONE", Long.MAX_VALUE)).containsExactly("b", "a");
        assertThat(ids("", "0% done!", Long.MAX_VALUE)).containsExactly("a");
        assertThat(ids("bob", "calls/", Long.MAX_VALUE)).containsExactly("b");
        assertThat(ids("\0", "_\0", Long.MAX_VALUE)).isEmpty();
        assertThat(done(database.pruneAudit(NOON.plusSeconds(2)))).isEqualTo(2);
        assertThat(ids("", "", Long.MAX_VALUE)).containsExactly("c");
    }

    @Test
    void aChangeThatIsRefusedForAWhileArrivesLaterAndHoldsUpNothing() throws SQLException {
        sql("alter table change_entry rename to away");
        CompletableFuture<Boolean> stored =
                database.changes().add(entry("a", "alice", "", NOON)).toCompletableFuture();
        try {
            done(database.access().removeSession("none"));
            assertThat(stored).isNotDone();
            assertThat(meters.get("mcptt.store.writes")
                            .tag("outcome", "failed")
                            .counter()
                            .count())
                    .isPositive();
        } finally {
            sql("alter table away rename to change_entry");
        }

        await().atMost(Duration.ofMinutes(1)).until(() -> stored.getNow(false));
        assertThat(ids("", "", Long.MAX_VALUE)).containsExactly("a");
    }

    @Test
    void aChangeThatCanNeverBeStoredIsGivenUp() {
        assertThat(done(database.changes().add(entry("a", "x".repeat(600), "", NOON))))
                .isFalse();
    }

    private static <T> T done(CompletionStage<T> stage) {
        return stage.toCompletableFuture().orTimeout(1, TimeUnit.MINUTES).join();
    }

    private void sql(String statement) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.execute(statement);
        }
    }

    String url(Path dataDir) {
        return Database.embeddedUrl(dataDir);
    }
}
