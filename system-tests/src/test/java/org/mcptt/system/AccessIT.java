package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Visitor.PASSWORD;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.h2.tools.Server;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.system.Visitor.Answer;
import org.mcptt.testing.OpenIdProvider;

/** Signing in, roles and the log of changes, on a server with an OpenID provider and a database that can be cut off. */
class AccessIT extends SystemTest {
    private static final List<String> ROLES = List.of("viewer", "operator", "administrator");
    private static final Map<String, Visitor> STAFF = new HashMap<>();
    private static final String DRAIN = "/api/v1/drain";

    private static Server h2;
    private static Cable cable;
    private static OpenIdProvider provider;
    private static TestServer testServer;

    @BeforeAll
    static void start() throws SQLException, IOException {
        System.setProperty("h2.bindAddress", "127.0.0.1");
        DriverManager.getConnection("jdbc:h2:mem:access;DB_CLOSE_DELAY=-1").close();
        h2 = Server.createTcpServer("-tcpPort", "0", "-tcpDaemon").start();
        cable = new Cable(h2.getPort());
        provider = new OpenIdProvider();
        Map<String, String> settings = new HashMap<>(Map.of(
                "console.oidc.issuer",
                provider.issuer(),
                "console.oidc.client-id",
                OpenIdProvider.CLIENT,
                "console.oidc.client-secret",
                OpenIdProvider.SECRET,
                "console.oidc.redirect-uri",
                "http://127.0.0.1/oidc/callback",
                "console.oidc.audience",
                "mcptt-api",
                "http.proxies",
                "127.0.0.1",
                "sip.direct",
                "true",
                "db.url",
                "jdbc:h2:tcp://127.0.0.1:" + cable.port() + "/mem:access"));
        ROLES.forEach(role -> settings.put("console.oidc." + role + "s", "noc-" + role));
        testServer =
                new TestServer("access", "directory.yaml", settings, one -> List.of(one.prepare("access", Map.of())));
        ServerProcess server = testServer.process();

        assertThat(provider.requests())
                .as("the start does not depend on the provider")
                .isZero();
        assertThat(new Visitor(server).get("session").json().get("local").asBoolean())
                .as("no account is built in")
                .isFalse();
        ROLES.forEach(role -> STAFF.put(role, Visitor.withAccount(server, role, role)));
    }

    /** The one entry of the table that has to wait until last. */
    @AfterAll
    static void anAdministratorDrainsTheServer() throws IOException {
        try {
            assertThat(STAFF.get("administrator").status("POST", DRAIN)).isEqualTo(202);
        } finally {
            testServer.stop();
            provider.close();
            cable.close();
            h2.stop();
        }
    }

    @Override
    TestServer testServer() {
        return testServer;
    }

    private Visitor stranger() {
        return new Visitor(server());
    }

    private Visitor bearer(String token) {
        return stranger().with("Authorization", "Bearer " + token);
    }

    private List<String> changes(String query) {
        return operator().rows("changes?" + query, "actor", "role", "action", "target", "status");
    }

    @Test
    void theTableHasJustTheOperationsAndRolesThatTheServerDescribes() throws IOException {
        List<String> described = new ArrayList<>();
        stranger()
                .get("openapi.json")
                .json()
                .get("paths")
                .properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(operation -> operation.getValue().has("responses"))
                        .forEach(operation -> described.add(String.join(
                                ",",
                                operation.getValue().path("x-role").asText("open"),
                                operation.getKey().toUpperCase(Locale.ROOT),
                                path.getKey()))));

        try (InputStream table = getClass().getResourceAsStream("roles.csv")) {
            assertThat(new String(table.readAllBytes(), UTF_8).lines().filter(line -> !line.startsWith("#")))
                    .containsExactlyInAnyOrderElementsOf(described);
        }
    }

    @ParameterizedTest
    @CsvFileSource(resources = "roles.csv")
    void aRouteServesItsLeastRoleAndThoseAboveIt(String least, String method, String template) {
        String path = template.replace("{name}", "nobody").replaceAll("\\{\\w+}", "sip:nobody@mcptt.example.org");
        int needed = ROLES.indexOf(least);
        boolean open = least.equals("open");
        for (String verb : method.equals("GET") ? List.of("GET", "HEAD") : List.of(method)) {
            assertAnswer("nobody", stranger(), verb, path, open ? 0 : 401);
            assertAnswer("a wrong token", bearer("wrong"), verb, path, open ? 0 : 401);
            for (String role : ROLES) {
                int refusal = ROLES.indexOf(role) < needed ? 403 : 0;
                if (refusal != 0 || !path.equals(DRAIN)) {
                    assertAnswer(role, staff(role, verb + path), verb, path, refusal);
                    assertAnswer(
                            role + " by token",
                            bearer(provider.token(Map.of("aud", "mcptt-api", "sub", role, "roles", "noc-" + role))),
                            verb,
                            path,
                            refusal);
                }
            }
        }
        if (!open && !method.equals("GET")) {
            Visitor administrator = STAFF.get("administrator");
            assertAnswer("no CSRF token", administrator.with("X-CSRF-Token", null), method, path, 403);
            assertAnswer("another origin", administrator.with("Origin", "http://127.0.0.1:1"), method, path, 403);
            String target = path.substring("/api/v1/".length());
            eventually(() -> assertThat(operator().rows("changes?q=" + target, "target", "actor"))
                    .contains(
                            target + " null",
                            target + " viewer",
                            target + " oidc:operator",
                            target + " administrator"));
        }
    }

    private Visitor staff(String role, String request) {
        if (!request.equals("DELETE/api/v1/session")) {
            return STAFF.get(role);
        }
        Visitor spare = stranger();
        spare.signIn(role, PASSWORD);
        return spare;
    }

    /** With no refusal to expect, the route itself must answer, if only that it does not know the ID or the body. */
    private static void assertAnswer(String who, Visitor visitor, String method, String path, int refusal) {
        Answer answer = visitor.send(method, path, method.startsWith("P") ? "[]" : "");
        String what = who + ": " + method + " " + path + " "
                + answer.body().lines().findFirst().orElse("");
        if (refusal == 0) {
            assertThat(answer.status()).as(what).isIn(200, 202, 204, 303, 400, 404, 409);
            assertThat(answer.body()).as(what).doesNotContain("no such route;");
        } else {
            assertThat(answer.status()).as(what).isEqualTo(refusal);
            assertThat(answer.header("Content-Type")).as(what).isEqualTo("application/problem+json");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api/v1/accounts/",
                "/api/v1/accounts;a=b",
                "/api/v1/%61ccounts",
                "/api/v1//accounts",
                "/health/live/../../api/v1/accounts",
                "/api/v1/session/..%2Faccounts"
            })
    void noSpellingOfAPathGetsRoundTheGuard(String path) {
        String url = "http://" + server().httpBase().getAuthority() + path;

        assertThat(stranger().status("GET", url)).isIn(400, 401, 404);
        assertThat(STAFF.get("operator").status("GET", url)).isIn(400, 403, 404);
    }

    @Test
    void theTokenSignsInAndMakesAnAccountWhoseSessionEndsWithSigningOut() {
        Visitor admin = stranger().with("X-Forwarded-Proto", "https");
        assertThat(admin.send("POST", "session", "{'token':'wrong'}").status()).isEqualTo(401);
        assertThat(admin.send("POST", "session", "{'token':'" + server().adminToken() + "'}")
                        .header("Set-Cookie"))
                .matches("mcptt-session-" + server().httpBase().getPort()
                        + "=[\\w-]{43}; Path=/; Max-Age=57\\d{3}; HttpOnly; SameSite=Strict; Secure");
        assertThat(admin.send("PUT", "accounts/First", "{'role':'operator','password':'" + PASSWORD + "'}")
                        .status())
                .isEqualTo(201);
        assertThat(admin.get("accounts").body())
                .contains("{\"name\":\"first\",\"role\":\"operator\"")
                .doesNotContain("argon2");

        Visitor first = stranger().with("X-Forwarded-For", "127.0.7.1");
        assertThat(first.with("Sec-Fetch-Site", "cross-site")
                        .signIn("first", PASSWORD)
                        .status())
                .isEqualTo(403);
        assertThat(first.signIn(PASSWORD, "").status()).isEqualTo(401);
        assertThat(first.signIn("first", PASSWORD).json().get("role").asText()).isEqualTo("operator");
        Visitor copy = first.with("X-Copy", "1");
        assertThat(first.status("DELETE", "session")).isEqualTo(204);

        assertThat(copy.status("GET", "users")).isEqualTo(401);
        assertThat(copy.get("session").json().get("name").isNull()).isTrue();
        eventually(() -> assertThat(changes("q=127.0.7.1"))
                .containsExactly(
                        "first operator sign-out session 204",
                        "first operator sign-in session 200",
                        "null null sign-in session 401",
                        "null null sign-in session 403"));
        assertThat(operator().rows("changes?actor=admin&q=accounts/first", "action", "detail"))
                .containsExactly("put-account first: added as operator");
        eventually(() ->
                assertThat(server().output()).contains("event=signed-in actor=first role=operator source=127.0.7.1"));
        assertThat(operator().list("changes") + server().output()).doesNotContain(PASSWORD, server().adminToken());
    }

    @Test
    void aNewPasswordEndsTheOtherSessionsOfItsAccount() {
        Visitor here = Visitor.withAccount(server(), "changer", "viewer");
        Visitor there = stranger();
        there.signIn("changer", PASSWORD);

        assertThat(here.send("PUT", "session/password", "{'old':'wrong','new':'another long password'}")
                        .status())
                .isEqualTo(403);
        assertThat(here.send("PUT", "session/password", "{'old':'" + PASSWORD + "','new':'short'}")
                        .status())
                .isEqualTo(400);
        assertThat(here.send("PUT", "session/password", "{'old':'" + PASSWORD + "','new':'another long password'}")
                        .status())
                .isEqualTo(200);

        assertThat(there.status("GET", "users")).isEqualTo(401);
        assertThat(here.status("DELETE", "session")).isEqualTo(204);
    }

    @Test
    void aDemotionAndARemovalEachEndAnOpenEventStream() {
        Visitor visitor = Visitor.withAccount(server(), "leaver", "operator");

        assertEndsStream(visitor, () -> operator().put("accounts/leaver", "{'role':'viewer'}"));
        assertThat(visitor.status("GET", "changes")).isEqualTo(403);
        assertEndsStream(visitor, () -> operator().send("DELETE", "accounts/leaver"));
        assertThat(visitor.status("GET", "users")).isEqualTo(401);
    }

    private static void assertEndsStream(Visitor visitor, Runnable change) {
        BufferedReader stream = new BufferedReader(
                new InputStreamReader(visitor.open("GET", "events", "").body(), UTF_8));
        assertThat(stream.lines()
                        .filter(line -> line.startsWith("data:"))
                        .findFirst()
                        .orElseThrow())
                .contains("hello");
        CompletableFuture<Long> rest =
                CompletableFuture.supplyAsync(() -> stream.lines().count(), task -> new Thread(task).start());
        assertThat(rest).isNotDone();

        change.run();

        assertThat(rest).succeedsWithin(Inbox.PATIENCE);
    }

    @Test
    void aStrangerAtTheSameAddressIsSlowedAndLocksNobodyOut() {
        Visitor night = Visitor.withAccount(server(), "night", "operator");
        for (int i = 0; i < 5; i++) {
            assertThat(stranger().signIn("night", "guess " + i).status()).isEqualTo(401);
        }

        Answer slowed = stranger().signIn("night", PASSWORD);

        assertThat(slowed.status()).isEqualTo(429);
        assertThat(Integer.parseInt(slowed.header("Retry-After"))).isBetween(1, 60);
        assertThat(night.signIn("night", PASSWORD).status()).isEqualTo(200);
    }

    private static String visitProvider(Visitor visitor) {
        Answer away = visitor.get("/oidc/login");
        assertThat(away.header("Set-Cookie")).endsWith("; Path=/oidc; Max-Age=600; HttpOnly; SameSite=Lax");
        return "/oidc/callback?"
                + provider.authorise(URI.create(away.header("Location"))).getRawQuery();
    }

    @Test
    void theProviderSignsInWhoeverHasARole() {
        Visitor visitor = stranger();
        provider.vouchFor(Map.of("preferred_username", "<img src=x onerror=alert(1)>", "roles", List.of("staff")));
        assertThat(visitor.get(visitProvider(visitor)).header("Location")).isEqualTo("/#/sign-in?error=no-role");
        assertThat(visitor.status("GET", "users")).isEqualTo(401);
        assertThat(bearer(provider.token(Map.of("aud", "mcptt-api"))).status("GET", "users"))
                .isEqualTo(403);

        provider.vouchFor(Map.of("preferred_username", "admin", "roles", List.of("staff", "noc-operator")));
        String back = visitProvider(visitor);
        assertThat(stranger().get(back).header("Location")).isEqualTo("/#/sign-in?error=expired");
        assertThat(visitor.get(back).header("Location")).isEqualTo("/");

        assertThat(visitor.get("session").body())
                .contains("\"name\":\"oidc:admin\",\"role\":\"operator\",\"method\":\"oidc\"");
        assertThat(visitor.status("GET", "changes")).isEqualTo(200);
        assertThat(visitor.status("GET", "accounts")).isEqualTo(403);
        eventually(() -> assertThat(changes("actor=oidc:admin"))
                .containsExactly("oidc:admin operator sign-in oidc/callback 200"));
        assertThat(operator().rows("changes?q=no-role", "detail"))
                .singleElement()
                .asString()
                .contains("oidc:<img src=x onerror=alert(1)> has no");
    }

    @Test
    void aProviderThatFailsStopsNothingElse() {
        Visitor visitor = stranger();
        String back = visitProvider(visitor);
        provider.show(OpenIdProvider.Fault.FAILS);
        try {
            assertThat(visitor.get(back).header("Location")).isEqualTo("/#/sign-in?error=provider-unavailable");
            assertThat(visitor.signIn("viewer", PASSWORD).status()).isEqualTo(200);
        } finally {
            provider.show(OpenIdProvider.Fault.NONE);
        }
    }

    @Test
    void withTheDatabaseFrozenAnOperatorSignsInAndCancelsAndTheLogGetsItLater() {
        Visitor.withAccount(server(), "on-call", "operator");
        Identity group = Kind.CHAT.rescue();
        ready(ALICE, group).dial(SessionType.CHAT, group, Ask.emergency()).requireAnswered();
        Visitor visitor = stranger();

        cable.freeze();
        try {
            assertThat(visitor.signIn("on-call", PASSWORD).status()).isEqualTo(200);
            assertThat(visitor.status("DELETE", "emergencies/" + group)).isEqualTo(204);
            cable.cut();
            eventually(() -> assertThat(server().get("/health/ready")).contains("\"database\":\"down\""));
            assertThat(visitor.status("GET", "changes")).isEqualTo(503);
            assertThat(operator().send("DELETE", "accounts/on-call").statusCode())
                    .isEqualTo(503);
        } finally {
            cable.mend();
        }

        eventually(() -> assertThat(visitor.status("GET", "changes")).isEqualTo(200));
        eventually(() -> assertThat(changes("actor=on-call"))
                .containsExactly(
                        "on-call operator cancel-emergency emergencies/" + group + " 204",
                        "on-call operator sign-in session 200",
                        "on-call operator sign-in session 200"));
        assertThat(operator().rows("audit?group=" + group, "action", "actor")).contains("emergency-ended on-call");
    }
}
