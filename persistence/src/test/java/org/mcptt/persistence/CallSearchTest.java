package org.mcptt.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.persistence.Samples.ALICE;
import static org.mcptt.persistence.Samples.BOB;
import static org.mcptt.persistence.Samples.FIRE;
import static org.mcptt.persistence.Samples.NOON;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.domain.store.CallRecord;
import org.mcptt.domain.store.CallRecordStore;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;

class CallSearchTest {
    private static final Identity CAROL = Identity.of("sip:carol'--@example.org");
    private static final Identity POLICE = Identity.of("sip:police@example.org");

    String url(Path dataDir) {
        return Database.embeddedUrl(dataDir);
    }

    private static CallRecord call(Random random, int number) {
        Instant started = NOON.plusSeconds(random.nextInt(12));
        List<CallRecord.LegRecord> legs = random.ints(random.nextInt(4), 0, 3)
                .mapToObj(user ->
                        new CallRecord.LegRecord(List.of(ALICE, BOB, CAROL).get(user), null, true, null, null, 486, ""))
                .toList();
        return new CallRecord(
                "c" + (100 + number),
                Arrays.asList(FIRE, POLICE, null).get(random.nextInt(3)),
                SessionType.CHAT,
                false,
                BOB,
                started,
                started.plusSeconds(60),
                "inactivity",
                legs);
    }

    private static List<CallRecord> all(CallRecordStore store, CallFilter filter) {
        List<CallRecord> found = new ArrayList<>();
        for (List<CallRecord> page = store.page(filter, null, 7);
                !page.isEmpty();
                page = store.page(filter, page.get(page.size() - 1).id(), 7)) {
            found.addAll(page);
        }
        return found;
    }

    @Test
    void everyCombinationOfFiltersPagesThroughJustTheCallsThatMatch(@TempDir Path dataDir) {
        Random random = new Random(8);
        List<CallRecord> calls = IntStream.range(0, 80)
                .mapToObj(number -> call(random, number))
                .sorted(Comparator.comparing(CallRecord::started)
                        .thenComparing(CallRecord::id)
                        .reversed())
                .toList();
        try (Database database = Database.open(url(dataDir), null, null, new SimpleMeterRegistry())) {
            CallRecordStore store = database.callRecords();
            calls.forEach(store::add);
            // A write that was not confirmed is made again.
            store.add(calls.get(0)).toCompletableFuture().join();

            for (int given = 0; given < 16; given++) {
                CallFilter filter = new CallFilter(
                        (given & 1) == 0 ? null : CAROL,
                        (given & 2) == 0 ? null : FIRE,
                        (given & 4) == 0 ? null : NOON.plusSeconds(2),
                        (given & 8) == 0 ? null : NOON.plusSeconds(10));
                assertThat(all(store, filter))
                        .as("%s", filter)
                        .isNotEmpty()
                        .isEqualTo(calls.stream().filter(filter::matches).toList());
            }
            assertThat(all(store, new CallFilter(POLICE, null, null, null))).isEmpty();
            assertThat(all(store, new CallFilter(null, null, Instant.MIN, Instant.MAX)))
                    .isEqualTo(calls);
            assertThat(store.find(calls.get(5).id())).contains(calls.get(5));
            assertThat(store.find("unknown\0")).isEmpty();

            database.pruneCallRecords(NOON.plusSeconds(3600))
                    .toCompletableFuture()
                    .join();
            assertThat(all(store, new CallFilter(CAROL, null, null, null))).isEmpty();
        }
    }

    @Test
    void theCallsOfAnEarlierReleaseAreFoundByUser(@TempDir Path dataDir) throws SQLException {
        String url = url(dataDir);
        int older = 2 * Pruning.AT_ONCE;
        Flyway.configure()
                .dataSource(url, null, null)
                .locations("classpath:org/mcptt/persistence/migration")
                .target("7")
                .load()
                .migrate();
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            for (int i = 0; i < older; i++) {
                sql.execute("insert into call_record values ('" + i + "', '" + FIRE + "', 'chat', false, '" + BOB
                        + "', '" + NOON.plusSeconds(i / 7) + "', now(), 'inactivity')");
            }
            for (int leg = 0; leg < 2; leg++) {
                sql.execute("insert into call_leg select id, " + leg + ", '" + ALICE
                        + "', null, true, null, null, 486, '' from call_record");
            }
        }

        try (Database database = Database.open(url, null, null, new SimpleMeterRegistry())) {
            CallRecordStore store = database.callRecords();
            store.add(Samples.call("long", NOON));
            CompletableFuture<Long> byOneNode = store.indexOlderRecords().toCompletableFuture();
            long byAnother = store.indexOlderRecords().toCompletableFuture().join();

            assertThat(byOneNode.join() + byAnother).isEqualTo(older + 1);
            assertThat(store.page(new CallFilter(ALICE, FIRE, null, null), null, 1000))
                    .hasSize(older + 1)
                    .isEqualTo(store.page(null, 1000));
            assertThat(store.indexOlderRecords().toCompletableFuture().join()).isZero();
        }
    }
}
