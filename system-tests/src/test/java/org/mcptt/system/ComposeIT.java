package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.SystemTest.assertHeard;
import static org.mcptt.system.SystemTest.eventually;
import static org.mcptt.system.SystemTest.groupCall;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.mcptt.lab.Lab;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.server.Target;
import org.mcptt.protocol.Identity;
import org.mcptt.testing.Postgres;
import org.mcptt.testing.Programs;

/** The four services of docker-compose.yml, set up as docs/deployment.md says, but without containers. */
class ComposeIT {
    private static final Duration START_LIMIT = Duration.ofMinutes(3);
    private static final InetAddress HOST_ADDRESS = Loopback.address(3);
    private static final String IMS_DOMAIN = "ims.example.org";
    private static final String RADIO_PASSWORD = UUID.randomUUID().toString();
    private static final String ADMIN_TOKEN = UUID.randomUUID().toString();
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private static final List<Path> MOUNTED = new ArrayList<>();

    private static Postgres postgres;
    private static ComposeFile compose;

    @BeforeAll
    static void up() throws IOException {
        Path kamailio = Programs.require("kamailio");
        Path prometheus = Programs.require("prometheus");
        Path folder =
                Files.createTempDirectory(Files.createDirectories(TestServer.TARGET.resolve("servers")), "compose-");
        Path site = folder.resolve("site");
        compose = new ComposeFile(
                folder,
                Map.of(
                        "SITE",
                        site.toString(),
                        "HOST_ADDRESS",
                        HOST_ADDRESS.getHostAddress(),
                        "SERVICE_DOMAIN",
                        Target.DEFAULT_DOMAIN,
                        "IMS_DOMAIN",
                        IMS_DOMAIN,
                        "TOKEN_KEYS",
                        "site/jwks.json",
                        "TOKEN_ISSUER",
                        IdentityServer.ISSUER,
                        "DB_PASSWORD",
                        UUID.randomUUID().toString(),
                        "ADMIN_TOKEN",
                        ADMIN_TOKEN));
        startPostgres();
        writeSite(site);
        for (String service : List.of("mcptt", "kamailio", "prometheus")) {
            MOUNTED.addAll(compose.mount(service));
        }

        // Prometheus reads no environment, so the one file with an address gives way to a copy.
        Path targets = compose.path("prometheus", "/etc/prometheus/targets.yml");
        Path moved = Files.writeString(folder.resolve("targets.yml"), compose.movePorts(Files.readString(targets)));
        Files.move(moved, targets, StandardCopyOption.REPLACE_EXISTING);

        compose.start("mcptt", TestServer.LAUNCHER, serverAddresses());
        compose.start("prometheus", prometheus, Map.of());
        awaitReady("mcptt", 8080, "/health/ready");
        compose.start("kamailio", kamailio, Map.of());
        awaitReady("prometheus", 9090, "/-/ready");
        assertThat(compose.isRunning("kamailio")).as(compose.output("kamailio")).isTrue();
    }

    /** Makes the role and the database as the image does from its environment. */
    private static void startPostgres() throws IOException {
        postgres = Postgres.start();
        compose.usePort(5432, postgres.port());
        Map<String, String> environment = compose.environment("postgres");
        String user = environment.get("POSTGRES_USER");
        postgres.sql("create role " + user + " login password '" + environment.get("POSTGRES_PASSWORD") + "'");
        postgres.sql("create database " + environment.get("POSTGRES_DB") + " owner " + user);
    }

    private static void writeSite(Path site) throws IOException {
        Path server = Files.createDirectories(site.resolve("server"));
        Files.writeString(server.resolve("jwks.json"), TestServer.IDENTITIES.jwks());
        Files.writeString(server.resolve("crew.yaml"), """
                users: [{id: '%1$s', allow: all}, {id: '%2$s'}]
                groups: [{id: '%3$s', type: prearranged, allow: all, members: [{id: '%1$s'}, {id: '%2$s'}]}]
                """.formatted(ALICE, BOB, FIRE));

        Path core = Files.createDirectories(site.resolve("core"));
        Files.writeString(
                core.resolve("servers"),
                compose.movePorts(Files.readString(ComposeFile.DEPLOY.resolve("compose/servers"))));
        Path password = Files.writeString(site.resolve("password"), RADIO_PASSWORD);
        String script = ComposeFile.DEPLOY.resolve("kamailio/add-subscriber").toString();
        for (Identity user : List.of(ALICE, BOB)) {
            Programs.run(new ProcessBuilder(script, core.toString(), user.user() + "@" + IMS_DOMAIN)
                    .redirectInput(password.toFile()));
        }
    }

    /** Overrides the settings of mcptt.yaml that hold a port, and no others. */
    private static Map<String, String> serverAddresses() throws IOException {
        // Above the ranges of the lab's servers.
        Map<String, String> environment =
                new HashMap<>(Map.of("MCPTT_MEDIA_PORTS", "32100-32199", "JAVA_HOME", System.getProperty("java.home")));
        ComposeFile.read("compose/mcptt.yaml").forEach((key, value) -> {
            String moved = compose.movePorts(value.toString());
            if (!moved.equals(value.toString())) {
                environment.put("MCPTT_" + key.replaceAll("[.-]", "_").toUpperCase(Locale.ROOT), moved);
            }
        });
        return environment;
    }

    private static void awaitReady(String service, int port, String path) throws IOException {
        await().atMost(START_LIMIT)
                .ignoreExceptions()
                .until(() -> !compose.isRunning(service) || get(port, path).statusCode() == 200);
        assertThat(compose.isRunning(service)).as(compose.output(service)).isTrue();
    }

    @AfterAll
    static void down() {
        if (compose != null) {
            compose.close();
        }
        if (postgres != null) {
            postgres.close();
        }
    }

    @Test
    void radiosCallThroughKamailioAndPrometheusSeesTheCall() {
        try (Lab lab = lab()) {
            List<Call> legs = groupCall(FIRE, ready(lab, ALICE), ready(lab, BOB));
            assertHeard(legs.get(0), legs.get(1));

            await().atMost(START_LIMIT)
                    .until(() -> !query("mcptt_clients == 2 and mcptt_calls_started_total > 0")
                            .isEmpty());
            legs.get(0).leave();
            legs.get(1).awaitEnd();
            lab.switchOff();
            assertThat(lab.failures()).isEmpty();
        }
    }

    @Test
    void prometheusHasTheAlertRulesAndEverySeriesThatTheyName() throws IOException {
        String rules = Files.readString(compose.path("prometheus", "/etc/prometheus/alerts.yml"));
        assertSeriesExist(rules);
        assertThat(Operator.json(get(9090, "/api/v1/rules").body()).at("/data/groups/0/rules"))
                .hasSize(rules.split("- alert:", -1).length - 1);
    }

    @Test
    void prometheusAcceptsEveryQueryOfTheDashboardAndHasItsSeries() throws IOException {
        // Refusals have no series before the first.
        try (Lab lab = lab()) {
            assertThat(SystemTest.dial(ready(lab, ALICE), Names.UNKNOWN)
                            .response()
                            .status())
                    .isGreaterThan(400);
            lab.switchOff();
        }
        List<String> queries = Operator.json(Files.readString(ComposeFile.DEPLOY.resolve("grafana/mcptt.json")))
                .findValuesAsText("expr")
                .stream()
                .map(query -> query.replace("$instance", ".*").replace("$__rate_interval", "1m"))
                .toList();

        assertThat(queries)
                .allSatisfy(query -> assertThat(get(9090, "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8))
                                .statusCode())
                        .as(query)
                        .isEqualTo(200));
        assertSeriesExist(String.join("\n", queries));
    }

    private static void assertSeriesExist(String expressions) {
        List<String> series = Pattern.compile("\\b(mcptt_\\w+|up)\\b(\\{[^}]+})?")
                .matcher(expressions)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        assertThat(series).isNotEmpty();
        // The first scrape may have come while the server was still starting.
        eventually(() -> series.forEach(name -> assertThat(query(name)).as(name).isNotEmpty()));
    }

    @Test
    void promtoolAcceptsTheRulesAndTheNamesOfOurMetrics() throws IOException {
        String promtool = Programs.require("promtool").toString();
        Path metrics = Files.write(
                compose.path("prometheus", "/metrics.txt"),
                get(8080, "/metrics")
                        .body()
                        .lines()
                        .filter(line -> !line.matches("(# \\w+ )?mcptt_(jvm|process|system)_.*"))
                        .toList());

        assertThat(Programs.run(new ProcessBuilder(
                        promtool,
                        "check",
                        "rules",
                        ComposeFile.DEPLOY.resolve("prometheus/alerts.yml").toString())))
                .contains("SUCCESS");
        assertThat(Programs.run(new ProcessBuilder(promtool, "check", "metrics").redirectInput(metrics.toFile())))
                .isEmpty();
    }

    @Test
    void promtoolFindsThatEachAlertFiresWhenItShould() throws IOException {
        Path test = compose.path("prometheus", "/etc/prometheus/alerts-test.yml");
        try (InputStream in = getClass().getResourceAsStream("alerts-test.yml")) {
            Files.copy(in, test);
        }

        assertThat(Programs.run(
                        new ProcessBuilder(Programs.require("promtool").toString(), "test", "rules", test.toString())))
                .contains("SUCCESS");
    }

    @Test
    void theServerReconnectsWhenPostgresqlRestartsAndLosesNothing() throws IOException {
        try (Lab lab = lab()) {
            Radio alice = ready(lab, ALICE);
            postgres.stop();
            postgres.startAgain();
            Radio bob = ready(lab, BOB);
            assertThat(select("user_id from affiliation")).containsExactlyInAnyOrder(ALICE.toString(), BOB.toString());

            postgres.crash();
            eventually(() -> assertThat(get(8080, "/health/ready").body()).contains("\"database\":\"down\""));
            List<Call> legs = groupCall(FIRE, alice, bob);
            assertHeard(legs.get(0), legs.get(1));
            String call = Operator.json(get(8080, "/api/v1/calls?state=running").body())
                    .at("/items/0/id")
                    .asText();
            legs.get(0).leave();
            legs.get(1).awaitEnd();
            alice.ask(FIRE, Ask.alert()).requireAccepted();
            postgres.startAgain();

            eventually(() -> {
                assertThat(get(8080, "/health/ready").body()).contains("\"database\":\"up\"");
                assertThat(select("user_id from emergency_alert")).containsExactly(ALICE.toString());
                assertThat(select("action from audit_entry")).containsExactly("alert-raised");
                assertThat(select("id from call_record")).contains(call);
                assertThat(select("user_id from authorisation"))
                        .containsExactlyInAnyOrder(ALICE.toString(), BOB.toString());
                assertThat(Operator.json(get(8080, "/api/v1/alarms").body()).get("items"))
                        .isEmpty();
            });
            alice.ask(FIRE, Ask.cancelAlert()).requireAccepted();
            lab.switchOff();
            assertThat(compose.output("mcptt"))
                    .contains("The database answers again")
                    .doesNotContain("\tat ");
        }
    }

    @Test
    void everyFileThatIsMountedIsInUseHere() throws IOException {
        assertThat(ComposeFile.read("docker-compose.yml").keySet())
                .filteredOn(key -> key.startsWith("services."))
                .extracting(key -> key.split("\\.", -1)[1])
                .containsOnly("mcptt", "postgres", "kamailio", "prometheus");
        assertThat(MOUNTED)
                .extracting(file -> file.getFileName().toString())
                .containsExactly("mcptt.yaml", "kamailio.cfg", "prometheus.yml", "alerts.yml", "targets.yml");
    }

    @Test
    void noPasswordOrTokenHasADefault() throws IOException {
        Map<String, Object> secrets = new HashMap<>(ComposeFile.read("docker-compose.yml"));
        secrets.putAll(ComposeFile.read("compose/mcptt.yaml"));
        secrets.keySet().removeIf(key -> !key.matches("(?i).*(password|token|secret)"));

        assertThat(secrets)
                .hasSize(3)
                .allSatisfy((key, value) -> assertThat(value.toString()).as(key).matches("\\$\\{\\w+:\\?[^}]+}"));
    }

    private static Lab lab() {
        return new Lab(
                Target.at(new InetSocketAddress(HOST_ADDRESS, compose.port(5060))), TestServer.IDENTITIES::token);
    }

    private static Radio ready(Lab lab, Identity user) {
        return lab.radio(RadioOptions.of(user)
                        .publicIdentity(Identity.of("sip:" + user.user() + "@" + IMS_DOMAIN))
                        .throughCore(RADIO_PASSWORD))
                .logOn()
                .affiliate(FIRE);
    }

    private static List<String> select(String what) {
        return postgres.client(
                        "psql", "--no-psqlrc", "--tuples-only", "--no-align", "--command", "select " + what, "mcptt")
                .lines()
                .toList();
    }

    private static JsonNode query(String expression) {
        return Operator.json(get(9090, "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8))
                        .body())
                .at("/data/result");
    }

    private static HttpResponse<String> get(int port, String path) {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + compose.port(port) + path))
                .header("Authorization", "Bearer " + ADMIN_TOKEN)
                .timeout(Inbox.PATIENCE)
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }
}
