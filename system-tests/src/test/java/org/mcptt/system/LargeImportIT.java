package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.protocol.Identity;
import org.mcptt.testing.Postgres;

/** Prints how long a large import takes while emergency calls go on, and how quick the API is after it. Off by default. */
@EnabledIfSystemProperty(named = "mcptt.import.format", matches = ".+")
class LargeImportIT extends EmergencyTest {
    private static final String FORMAT = System.getProperty("mcptt.import.format", "");
    private static final int USERS = Integer.getInteger("mcptt.import.users", 100_000);
    private static final boolean POSTGRESQL = Boolean.getBoolean("mcptt.import.postgresql");
    /** In place of the options of the other tests, which give up speed for a quick start. */
    private static final String JAVA_OPTS = System.getProperty("mcptt.import.java-opts", "-Xmx1g");

    private static final int MEBIBYTE = 1 << 20;
    private static final TestServer SERVER = new TestServer(
            "import",
            "directory.yaml",
            Map.of("sip.direct", "true"),
            server -> List.of(server.prepare(
                            "import",
                            POSTGRESQL ? Map.of("db.url", Postgres.start().newDatabase()) : Map.of())
                    .under("env", "JAVA_OPTS=" + JAVA_OPTS)));

    @Override
    TestServer testServer() {
        return SERVER;
    }

    @AfterAll
    static void stop() {
        SERVER.stop();
    }

    @Test
    void everyUserIsStoredWhileEmergencyCallsGoOn() throws IOException {
        byte[] file = new LargeFiles(USERS).as(FORMAT);
        Importing api = new Importing(server());
        Radio alice = ready(Names.ALICE, Kind.PREARRANGED.rescue());
        Radio bob = ready(Names.BOB, Kind.PREARRANGED.rescue());
        emergencyCall(alice, bob);

        long start = System.nanoTime();
        HttpResponse<String> accepted = api.post("imports?name=large." + FORMAT, file);
        CompletableFuture<Long> took = CompletableFuture.supplyAsync(() -> {
            JsonNode job = api.awaitEnd(accepted);
            assertThat(job.path("state").asText()).as("%s", job).isEqualTo("done");
            assertThat(job.at("/summary/users/added").intValue()).isEqualTo(USERS);
            return millisSince(start);
        });
        Map<String, LongSummaryStatistics> setUps = new TreeMap<>();
        while (!took.isDone()) {
            String job = server().get(accepted.headers().firstValue("Location").orElseThrow());
            setUps.computeIfAbsent(Operator.json(job).path("state").asText(), state -> new LongSummaryStatistics())
                    .accept(emergencyCall(alice, bob));
        }

        report(
                "%d users as %s (%d MiB) on %s: %d ms",
                USERS, FORMAT, file.length / MEBIBYTE, POSTGRESQL ? "PostgreSQL" : "H2", took.join());
        setUps.forEach((state, times) -> report(
                "%d emergency calls while %s, the slowest set up in %d ms", times.getCount(), state, times.getMax()));
        timeLists();
        long exporting = System.nanoTime();
        int bytes = api.export("format=" + FORMAT.replace("zip", "xml")).body().length;
        report("export (%d MiB): %d ms", bytes / MEBIBYTE, millisSince(exporting));
    }

    /** Returns the milliseconds until the caller had the floor and the member knew it. */
    private long emergencyCall(Radio caller, Radio member) {
        Identity group = Kind.PREARRANGED.rescue();
        long start = System.nanoTime();
        List<Call> legs = priorityCall(Kind.PREARRANGED, group, Ask.emergency(), caller, member);
        long setUp = millisSince(start);
        assertHeard(legs.get(0), legs.get(1));
        legs.forEach(Call::leave);
        awaitCalls(0);
        assertThat(operator().send("DELETE", "emergencies/" + group).statusCode())
                .isEqualTo(204);
        return setUp;
    }

    private void timeLists() {
        String last = String.valueOf(USERS - 1);
        for (String route : List.of(
                "users",
                "users?q=radio-" + last,
                "users?group=" + Names.id("district-0"),
                "groups?brief=true",
                "groups?user=" + LargeFiles.userId(0))) {
            long[] times = LongStream.range(0, 5)
                    .map(attempt -> {
                        long start = System.nanoTime();
                        assertThat(Operator.json(server().get("/api/v1/" + route))
                                        .path("items"))
                                .as(route)
                                .isNotEmpty();
                        return millisSince(start);
                    })
                    .sorted()
                    .toArray();
            report("GET %s: median %d ms, slowest %d ms", route, times[times.length / 2], times[times.length - 1]);
        }
    }

    private static long millisSince(long start) {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
    private static void report(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
