package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.lab.net.Inbox;

/** The demo command, run as a user runs it. */
class DemoIT {
    private static final Duration LIMIT = Duration.ofMinutes(3);
    private static final Pattern CURL = Pattern.compile("curl -H 'Authorization: (Bearer \\S+)' (\\S+/api/v1/groups)");

    @TempDir
    Path folder;

    private Process demo;
    private final Set<ProcessHandle> children = ConcurrentHashMap.newKeySet();

    @AfterEach
    void endWhatIsLeft() {
        demo.descendants().forEach(children::add);
        demo.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void onceItPrintsTheCallsAndLeavesNoServer() throws IOException {
        start("demo", "--once");

        watchUntil(() -> !demo.isAlive());

        assertThat(demo.exitValue()).as(output()).isZero();
        assertThat(output())
                .containsSubsequence(
                        "REGISTER",
                        "INVITE prearranged fire-1",
                        "Floor Queue Position Info (position 1)",
                        "voice, ",
                        "Floor Taken by bob",
                        "NOTIFY conference",
                        "INVITE chat station",
                        "INVITE private",
                        "180 Ringing",
                        "INVITE pre-established session",
                        "REFER (INVITE) prearranged fire-1",
                        "Connect fire-1 from alice",
                        "REFER (BYE)",
                        "Disconnect",
                        "[emergency, alert, at 51.500 -0.125, priority mcpttp.15]",
                        "Floor Revoke (cause 4) [emergency]",
                        "[no emergency, no alert, priority mcpttp.0]",
                        "Every call worked");
        assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void otherwiseItServesTheApiUntilItIsStopped() throws IOException, InterruptedException {
        start("demo");
        watchUntil(() -> !demo.isAlive() || CURL.matcher(output()).find());
        Matcher curl = CURL.matcher(output());
        assertThat(curl.find()).as(output()).isTrue();

        HttpResponse<String> groups = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(curl.group(2)))
                                .header("Authorization", curl.group(1))
                                .timeout(Inbox.PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(groups.body()).contains("sip:fire-1@mcptt.example.org");
        assertThat(output())
                .contains(
                        "The console is at " + URI.create(curl.group(2)).resolve("/"),
                        "Sign in there with the admin token " + curl.group(1).substring("Bearer ".length()));

        demo.destroy();
        watchUntil(() -> !demo.isAlive());
        assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }

    private void start(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(TestServer.LAUNCHER.toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        demo = builder.start();
    }

    /** Waits, and meanwhile notes every process that the demo starts. */
    private void watchUntil(BooleanSupplier done) {
        await().atMost(LIMIT).pollInterval(Duration.ofMillis(200)).until(() -> {
            demo.descendants().forEach(children::add);
            return done.getAsBoolean();
        });
    }

    private String output() {
        try {
            return Files.readString(folder.resolve("output"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
