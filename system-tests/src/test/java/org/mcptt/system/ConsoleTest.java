package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.lab.net.Addresses;
import org.mcptt.lab.server.Loopback;
import org.openqa.selenium.Keys;

/** A browser that is signed in to a server of its own, since a console leaves accounts and audit entries behind. */
abstract class ConsoleTest extends EmergencyTest {
    static final String HOSTILE = "<img src=x onerror=alert(1)>";
    static final String PASSWORD = "a phrase for the night shift";

    static final List<String> TILES = new CopyOnWriteArrayList<>();

    private static HttpServer tileServer;
    private static TestServer server;
    static Browser browser;

    @RegisterExtension
    final AfterTestExecutionCallback keepScreen = test -> {
        if (test.getExecutionException().isPresent()) {
            Path folder = Files.createDirectories(TestServer.TARGET.resolve("traces"));
            browser.screenshot(
                    folder.resolve("ConsoleIT." + test.getRequiredTestMethod().getName() + ".png"));
        }
    };

    /** What the browser may complain of in this test, such as a status that the test provokes. */
    String expectedComplaint = "";

    @Override
    TestServer testServer() {
        return server;
    }

    @BeforeAll
    static void makeTheFirstAccountWithTheToken() throws IOException {
        browser = new Browser();
        tileServer = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);
        tileServer.createContext("/", exchange -> {
            TILES.add(exchange.getRequestURI().getPath());
            byte[] tile = "<svg xmlns='http://www.w3.org/2000/svg'/>".getBytes(UTF_8);
            exchange.getResponseHeaders().add("Content-Type", "image/svg+xml");
            exchange.sendResponseHeaders(200, tile.length);
            exchange.getResponseBody().write(tile);
            exchange.close();
        });
        tileServer.start();
        server = new TestServer(
                "console",
                Map.of(
                        "floor.t1",
                        "6s",
                        "console.tile-url",
                        tiles() + "{z}/{x}/{y}.svg",
                        "console.tile-attribution",
                        HOSTILE));
        browser.driver().get(base().toString());
        browser.type("token", server.controlling().adminToken() + Keys.ENTER);
        createAccount("night", "administrator");
        createAccount("visitor", "viewer");
        signInAs("night");
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
            tileServer.stop(0);
            server.stop();
        }
    }

    @AfterEach
    void noPageBrokeItsPolicyOrAskedElsewhere() {
        // The radios are about to go, which must not be a page's concern in the next test.
        browser.visit("password", "Your password");
        assertThat(browser.complaints())
                .allMatch(line -> !expectedComplaint.isEmpty() && line.contains(expectedComplaint));
        assertThat(browser.requests())
                .isNotEmpty()
                .allMatch(url -> url.startsWith(base().toString()) || url.startsWith(tiles()));
    }

    private static void createAccount(String name, String role) {
        browser.click("main", "New account");
        browser.type("name", name);
        browser.click("option[value=" + role + "]");
        browser.type("password", PASSWORD);
        browser.type("again", PASSWORD + Keys.ENTER);
        browser.awaitNone("dialog");
        browser.awaitText("tbody", name);
    }

    static void signInAs(String name) {
        browser.click(".bar", "Sign out");
        browser.awaitText("h1", "Sign in");
        browser.type("name", name);
        browser.type("password", PASSWORD + Keys.ENTER);
        browser.awaitText(".who", name);
        browser.awaitText("main h1", "Overview");
        // A request may have crossed the sign-out.
        assertThat(browser.complaints()).allMatch(line -> line.contains("status of 401"));
    }

    JsonNode entry(String route) {
        return Operator.json(operator().send("GET", route).body());
    }

    static URI base() {
        return server.controlling().httpBase().resolve("/");
    }

    private static String tiles() {
        return "http://" + Addresses.hostPort(tileServer.getAddress()) + "/";
    }

    static String encoded(Object id) {
        return URLEncoder.encode(id.toString(), UTF_8);
    }
}
