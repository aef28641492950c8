package org.mcptt.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.Lab;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.Target;
import org.mcptt.protocol.Identity;

/** What an operator sees of one running server. */
class RunningServerIT {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final IdentityServer IDENTITIES = new IdentityServer();
    private static final Instant BEGAN = Instant.now();

    @TempDir
    static Path folder;

    private static Launched server;
    private static String bearer;

    @BeforeAll
    static void start() throws IOException {
        Path crew = Files.writeString(folder.resolve("crew.yaml"), """
                users:
                  - {id: "sip:+1@example.org", name: "Zoë <b>"}
                  - {id: "sip:b@example.org"}
                  - {id: "sip:a&b=c@example.org"}
                groups:
                  - {id: "sip:fire@example.org", type: chat, members: [{id: "sip:b@example.org"}]}
                """);
        Path keys = Files.writeString(folder.resolve("jwks.json"), IDENTITIES.jwks());
        server = new Launched(folder, "provision=" + crew, "auth.jwks=" + keys, "auth.issuer=" + IdentityServer.ISSUER);
        server.awaitReady();
        bearer = "Bearer "
                + Files.readString(Launched.data(folder).resolve("admin.token")).strip();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static JsonNode get(String path) throws Exception {
        HttpResponse<String> response = server.send("GET", path, "Authorization", bearer);
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/json");
        return JSON.readTree(response.body());
    }

    private static void assertProblem(HttpResponse<String> response, int status) throws IOException {
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
        assertThat(JSON.readTree(response.body()).get("status").asInt()).isEqualTo(status);
    }

    @Test
    void healthAndThePageNeedNoToken() throws Exception {
        assertThat(server.send("GET", "/health/live").body()).isEqualTo("{\"status\":\"up\"}\n");
        assertThat(server.send("GET", "/health/ready").body()).isEqualTo("{\"status\":\"up\",\"database\":\"up\"}\n");
        assertThat(server.send("GET", "/").body()).contains("<h1>MCPTT server</h1>", "/api/v1/openapi.json");
    }

    @Test
    void everyMetricStartsWithMcptt() throws Exception {
        assertThat(server.send("GET", "/metrics").body().lines().filter(line -> !line.startsWith("#")))
                .contains("mcptt_calls 0.0")
                .anyMatch(line -> line.startsWith("mcptt_jvm_memory_used_bytes"))
                .allMatch(line -> line.startsWith("mcptt_"));
    }

    @Test
    void theManualHasEveryMetricOfOurOwn() throws Exception {
        List<String> names = server.send("GET", "/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("# TYPE "))
                .map(line -> line.split(" ", -1)[2])
                .filter(name -> !name.matches("mcptt_(jvm|process|system)_.*|.*_max"))
                .map(name -> "`" + name + "`")
                .toList();

        assertThat(Files.readString(Launched.ROOT.resolve("docs/monitoring.md")))
                .contains(names);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v1/users", "/api/v1/groups/", "/api/v1/calls?limit=x", "/api/v1/users;a=b"})
    void theApiNeedsTheRightToken(String path) throws Exception {
        HttpResponse<String> response = server.send("GET", path, "Authorization", bearer + "0");

        assertProblem(response, 401);
        assertThat(response.headers().firstValue("WWW-Authenticate")).contains("Bearer realm=\"mcptt\"");
    }

    @Test
    void nextLeadsThroughAList() throws Exception {
        JsonNode first = get("/api/v1/users?limit=1");
        JsonNode second = get(first.get("next").asText());
        JsonNode third = get(second.get("next").asText());

        assertThat(first.at("/items/0/name").asText()).isEqualTo("Zoë <b>");
        assertThat(second.at("/items/0/id").asText()).isEqualTo("sip:a&b=c@example.org");
        assertThat(third.at("/items/0/id").asText()).isEqualTo("sip:b@example.org");
        assertThat(third.get("next").isNull()).isTrue();
    }

    @Test
    void aLoggedOnRadioShowsWithItsUserAndItsGroup() throws Exception {
        Target target = Target.at(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.sipPort));
        try (Lab lab = new Lab(target, IDENTITIES::token)) {
            lab.radio(RadioOptions.of(Identity.of("sip:b@example.org")))
                    .logOn()
                    .affiliate(Identity.of("sip:fire@example.org"));

            JsonNode client = get("/api/v1/users").at("/items/2/clients/0");
            assertThat(client.at("/affiliations/0").asText()).isEqualTo("sip:fire@example.org");
            assertThat(get("/api/v1/groups").at("/items/0/affiliations/0/clients/0"))
                    .isEqualTo(client.get("id"));
            lab.switchOff();
        }
    }

    @Test
    void groupsAndCallsAreListed() throws Exception {
        assertThat(get("/api/v1/groups").at("/items/0/members/0/id").asText()).isEqualTo("sip:b@example.org");
        assertThat(get("/api/v1/calls")).hasToString("{\"items\":[],\"next\":null}");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /api/v1/users?limit=0, */*, 400",
        "GET, /api/v1/calls?state=over, */*, 400",
        "GET, /api/v1/calls?after=%00, */*, 400",
        "GET, /api/v1/users, a/b;q=x, 400",
        "GET, /api/v1/radios, */*, 404",
        "DELETE, /api/v1/users, */*, 405"
    })
    void aBadRequestGetsAProblemAndNoStackTrace(String method, String path, String accept, int status)
            throws Exception {
        assertProblem(server.send(method, path, "Authorization", bearer, "Accept", accept), status);
        assertThat(server.output()).doesNotContain("ERROR", "\tat ");
    }

    @ParameterizedTest
    @CsvSource({"Content-Length: 10, 0", "Transfer-Encoding: chunked, 0", "Content-Length: 30000, 20000"})
    void clientsThatStallInTheirBodyLeaveThreadsForOthers(String header, int sent) throws Exception {
        String request = "GET /health/live HTTP/1.1\r\nHost: a\r\n" + header + "\r\n\r\n" + "a".repeat(sent);
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int i = 0; i < 20; i++) {
                stalled.add(new Socket(InetAddress.getLoopbackAddress(), server.httpPort));
                stalled.get(i).getOutputStream().write(request.getBytes(UTF_8));
            }
            // Several in turn, as the first might overtake those that stall.
            for (int i = 0; i < 10; i++) {
                assertThat(get("/api/v1/emergencies").get("items")).isEmpty();
            }
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void aChangeWhoseUrlCannotBeLoggedIsNotMade() throws Exception {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.httpPort)) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write(("DELETE /api/v1/calls/none HTTP/1.1\r\nHost: [v1.a]\r\nConnection: close\r\nAuthorization: "
                                    + bearer + "\r\n\r\n")
                            .getBytes(UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 400")
                    .contains("Host header cannot be read");
        }
    }

    @Test
    void theStartLogsOnlyWhatAnOperatorNeeds() throws IOException {
        assertThat(server.output().lines()).isNotEmpty().allMatch(line -> line.matches("\\d{4}-\\S+ INFO .*"));
    }

    @Test
    void nothingIsWrittenOutsideTheDataDirectory() throws IOException {
        assertThat(folder.resolve("outside")).isEmptyDirectory();
        try (Stream<Path> files = Files.walk(Launched.DISTRIBUTION)) {
            assertThat(files).noneMatch(file -> file.toFile().lastModified() > BEGAN.toEpochMilli());
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theLaunchersOwnProcessListensOnSipAndHttpAlone() throws IOException {
        assertThat(server.process.descendants()).isEmpty();
        assertThat(ports("tcp", "0A")).containsExactlyInAnyOrder(server.sipPort, server.httpPort);
        assertThat(ports("udp", "07")).containsExactly(server.sipPort);
    }

    /** The local ports of the process's sockets in one state, from the tables that proc(5) describes. */
    private static List<Integer> ports(String transport, String state) throws IOException {
        Path process = Path.of("/proc/" + server.process.pid());
        Set<String> open = new HashSet<>();
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            descriptors.forEach(descriptor -> open.add(target(descriptor)));
        }
        List<String> rows = new ArrayList<>();
        for (Path table : List.of(process.resolve("net/" + transport), process.resolve("net/" + transport + "6"))) {
            rows.addAll(Files.exists(table) ? Files.readAllLines(table) : List.of());
        }
        return rows.stream()
                .map(row -> row.strip().split(" +"))
                .filter(cells -> cells[3].equals(state) && open.contains("socket:[" + cells[9] + "]"))
                .map(cells -> Integer.parseInt(cells[1].substring(cells[1].indexOf(':') + 1), 16))
                .toList();
    }

    private static String target(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString();
        } catch (IOException closedMeanwhile) {
            return "";
        }
    }

    @Test
    void aSecondServerIsRefusedItsPortsAndItsData(@TempDir Path other) throws Exception {
        Map<String, String> causes = Map.of(
                "sip.port=" + server.sipPort, server.sipPort + " (sip.port)",
                "http.port=" + server.httpPort, server.httpPort + " (http.port)",
                "data.dir=" + Launched.data(folder), "is in use by another server");
        for (Map.Entry<String, String> cause : causes.entrySet()) {
            try (Launched second = new Launched(other, cause.getKey())) {
                assertThat(second.awaitExit()).isEqualTo(1);
                assertThat(second.output())
                        .hasLineCount(1)
                        .startsWith("mcptt: ")
                        .contains(cause.getValue());
            }
        }
        assertThat(get("/api/v1/users").get("items")).hasSize(3);
    }
}
