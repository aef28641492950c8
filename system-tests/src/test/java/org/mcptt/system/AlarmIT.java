package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.STATION;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.mcptt.lab.net.EventLoop;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.Transport;
import org.mcptt.lab.sip.UserAgent;
import org.mcptt.lab.trace.Trace;
import org.mcptt.testing.Programs;

/** One server with two cores, a partner, TLS and two pairs of media ports. The far ends only answer probes. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class AlarmIT extends SystemTest {
    /** Above the ranges of the lab's servers. */
    private static final int FIRST_PORT = 32_200;

    private static final int TLS_PORT = Loopback.freePort();
    private static final List<String> CORES = new ArrayList<>();
    private static final Set<String> FAILING = ConcurrentHashMap.newKeySet();

    private static String partner;
    private static EventLoop loop;
    private static Path files;
    private static TestServer testServer;

    @BeforeAll
    static void prepare() throws IOException {
        files = Files.createTempDirectory(
                Files.createDirectories(TestServer.TARGET.resolve("servers")), "alarm-files-");
        certify(90);
        loop = new EventLoop();
        InetSocketAddress sip = new InetSocketAddress(Loopback.HOST, Loopback.freePort());
        CORES.addAll(List.of(farEnd(sip), farEnd(sip)));
        partner = farEnd(sip);
        Path directory = Files.writeString(files.resolve("directory.yaml"), """
                users: [{id: '%1$s'}, {id: '%2$s'}, {id: '%3$s'}]
                groups:
                  - {id: '%4$s', type: chat, members: [{id: '%1$s'}, {id: '%3$s'}]}
                  - {id: '%5$s', type: chat, members: [{id: '%2$s'}]}
                  - {id: '%6$s', type: chat, server: '%7$s'}
                """.formatted(
                        ALICE, BOB, Names.CAROL, STATION, Names.WARD, Names.FIRE, partner));
        testServer = new TestServer(
                "alarms",
                "directory.yaml",
                Map.of(),
                server -> List.of(server.prepare(
                        "alarms",
                        Map.of(
                                "provision",
                                directory.toString(),
                                "sip.port",
                                String.valueOf(sip.getPort()),
                                "sip.core",
                                String.join(",", CORES),
                                "sip.direct",
                                "true",
                                "sip.probe-interval",
                                "200ms",
                                "sip.tls.port",
                                String.valueOf(TLS_PORT),
                                "sip.tls.certificate",
                                files.resolve("own.pem").toString(),
                                "sip.tls.key",
                                files.resolve("own.key").toString(),
                                "sip.tls.client-auth",
                                "none",
                                "media.ports",
                                FIRST_PORT + "-" + (FIRST_PORT + 3)))));
    }

    private static String farEnd(InetSocketAddress server) {
        UserAgent agent = new UserAgent(loop, new Trace(), "far end", Loopback.HOST, server, Transport.UDP);
        String uri = "sip:" + agent.hostPort();
        agent.onInitialRequest(probe -> probe.respond(FAILING.contains(uri) ? 503 : 200, "Probed"));
        return uri;
    }

    private static void certify(int days) {
        openssl(
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=own -keyout own.key -out own.pem -days "
                        + days);
    }

    private static void openssl(String arguments) {
        List<String> command =
                new ArrayList<>(List.of(Programs.require("openssl").toString()));
        command.addAll(List.of(arguments.split(" ")));
        Programs.run(new ProcessBuilder(command).directory(files.toFile()).redirectInput(new File("/dev/null")));
    }

    @AfterAll
    static void stopServer() {
        if (testServer != null) {
            testServer.kill();
            loop.close();
        }
    }

    @Override
    TestServer testServer() {
        return testServer;
    }

    /** All at once, so that the times for which each is held overlap. */
    @Test
    @Order(1)
    void coresAPartnerTheMediaPortsAndACertificateRaiseTheirAlarmsAndClearThem() throws IOException {
        try (EventReader reader = new EventReader(server(), "?kind=alarm-raised,alarm-cleared")) {
            eventually(() -> assertThat(operator().rows("links", "kind", "uri", "state"))
                    .containsExactlyInAnyOrder(
                            "core " + CORES.get(0) + " up", "core " + CORES.get(1) + " up", "peer " + partner + " up"));
            assertThat(operator().list("alarms")).isEmpty();

            FAILING.addAll(List.of(CORES.get(1), partner));
            certify(2);
            List<Call> calls = List.of(
                    ready(ALICE).join(STATION),
                    ready(Names.CAROL).join(STATION),
                    ready(BOB).join(Names.WARD));

            calls.get(0).floor().take();

            assertThat(awaitAlarm("core-link", "major")).isEqualTo("The core " + CORES.get(1) + " does not answer.");
            assertThat(operator().rows("links", "uri", "state")).contains(CORES.get(1) + " down");
            assertThat(awaitAlarm("partner-link", "major")).contains(partner);
            assertThat(awaitAlarm("certificate-expiring", "minor"))
                    .contains("CN=own in " + files.resolve("own.pem") + " expires at 2");
            assertThat(awaitAlarm("media-ports-exhausted", "critical")).startsWith("4 of the 4 ports of 32200-32203");

            calls.forEach(Call::leave);
            FAILING.add(CORES.get(0));
            certify(90);
            assertThat(awaitAlarm("core-unreachable", "critical")).contains(CORES);
            FAILING.clear();

            eventually(() -> assertThat(operator().list("alarms")).isEmpty());
            for (String kind : List.of("alarm-raised", "alarm-cleared")) {
                eventually(() -> assertThat(reader.all(kind))
                        .extracting(event -> event.at("/details/id").asText())
                        .containsOnlyOnce(
                                "core-link",
                                "core-unreachable",
                                "partner-link",
                                "certificate-expiring",
                                "media-ports-exhausted"));
            }
            assertThat(reader.kinds()).isSubsetOf("hello", "heartbeat", "alarm-raised", "alarm-cleared");
            assertThat(metrics().sum("mcptt_alarm")).isZero();
            // It trusts the new certificate alone.
            openssl("s_client -verify_return_error -CAfile own.pem -connect 127.0.0.1:" + TLS_PORT);
        }
    }

    /** Gives its detail. */
    private String awaitAlarm(String id, String severity) {
        eventually(() -> assertThat(operator().rows("alarms", "id", "severity")).contains(id + " " + severity));
        assertThat(metrics().value("mcptt_alarm", "id", id)).isOne();
        eventually(() -> assertThat(server().output()).containsPattern("(ERROR|WARN) .*Alarm " + id + " is raised"));
        return operator().list("alarms").stream()
                .filter(alarm -> alarm.get("id").asText().equals(id))
                .findFirst()
                .orElseThrow()
                .get("detail")
                .asText();
    }

    /** Of the calls above, whose interval is over by now or soon will be. */
    @Test
    @Order(2)
    void theStatisticsHaveTheTimesOfCalls() {
        eventually(() -> {
            JsonNode statistics =
                    Operator.json(operator().send("GET", "statistics").body());
            assertThat(statistics.get("users").asInt())
                    .isEqualTo(operator().list("users").size());
            assertThat(statistics.findValues("calls-started").stream()
                            .mapToInt(JsonNode::asInt)
                            .sum())
                    .isEqualTo(2);
            for (String key : List.of("set-up-p99-ms", "grant-p99-ms")) {
                assertThat(statistics.findValues(key)).as(key).anyMatch(time -> time.asDouble() > 0);
            }
        });
    }

    @Test
    @Order(3)
    void aReaderThatLeavesFreesItsPlaceAndLeavesNoStackTrace() throws IOException {
        new EventReader(server(), "").close();

        // Only a write shows that it has gone.
        eventually(() -> {
            ready(ALICE).switchOff();
            assertThat(metrics().sum("mcptt_event_streams")).isZero();
        });
    }

    @Test
    @Order(4)
    void moreStreamsThanThreadsHoldUpNeitherARequestNorTheStop() throws IOException {
        List<EventReader> readers = new ArrayList<>();
        while (readers.size() < 20) {
            readers.add(new EventReader(server(), ""));
        }
        assertThat(operator().send("GET", "statistics").statusCode()).isEqualTo(200);
        assertThat(operator().send("HEAD", "events").statusCode()).isEqualTo(200);
        assertThat(operator().send("GET", "events?user=nobody").statusCode()).isEqualTo(400);
        lab.close();
        lab = null;

        server().terminate();

        eventually(() -> assertThat(server().exitStatus()).isPresent());
        for (EventReader reader : readers) {
            reader.awaitEnd();
            reader.close();
        }
        assertThat(testServer.newOutput()).endsWith("Stopped\n").doesNotContain("\tat ");
    }
}
