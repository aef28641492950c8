package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.server.Metrics;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.lab.server.Target;
import org.mcptt.testing.ReferenceFiles;

/** A packaged server with the users and groups of directory.yaml, or of another. Its files stay under target/servers. */
final class TestServer {
    static final Path LAUNCHER = ReferenceFiles.projectRoot().resolve("deploy/target/mcptt/bin/mcptt");
    static final Path TARGET = ReferenceFiles.projectRoot().resolve("system-tests/target");
    static final IdentityServer IDENTITIES = new IdentityServer();

    /** Short, so that transactions are soon forgotten. */
    static final Duration T1 = Duration.ofMillis(100);

    /** 64*T1, with slack for a loaded machine and for the timers of RFC 3261 that do not shrink with T1. */
    static final Duration SETTLING_LIMIT = T1.multipliedBy(64).plus(Inbox.PATIENCE);

    private static final List<String> GAUGES = List.of(
            "mcptt_sip_sessions",
            "mcptt_sip_application_sessions",
            "mcptt_sip_dialogs",
            "mcptt_sip_transactions",
            "mcptt_sip_timers",
            "mcptt_media_ports",
            "mcptt_floor_timers",
            "mcptt_timers",
            "mcptt_calls");

    private static @Nullable TestServer shared;

    private final String name;
    private final String directoryFile;
    private final Map<String, String> settings;
    private @Nullable ServerProcess process;
    private @Nullable LabException startFailure;
    private int outputRead;

    TestServer(String name, Map<String, String> settings) {
        this(name, "directory.yaml", settings);
    }

    TestServer(String name, String directoryFile, Map<String, String> settings) {
        this.name = name;
        this.directoryFile = directoryFile;
        this.settings = settings;
    }

    /** The server of every test that needs no settings of its own. It ends with the JVM. */
    static TestServer shared() {
        if (shared == null) {
            shared = new TestServer(
                    "shared",
                    Map.of(
                            "sip.t1",
                            T1.toMillis() + "ms",
                            "sip.direct",
                            "true",
                            // The longest allowed, so that a talker keeps the floor while a slow machine catches up.
                            "floor.t1",
                            "6s",
                            "pre-established.t55",
                            "1s",
                            "pre-established.t56",
                            "1s"));
        }
        return shared;
    }

    /** Starts the server when it is first needed. One that failed to start is not tried again for each test. */
    ServerProcess process() {
        if (startFailure != null) {
            throw startFailure;
        }
        if (process == null) {
            process = new ServerProcess(LAUNCHER, newFolder(), IDENTITIES, directory(), settings);
            try {
                process.start();
            } catch (LabException e) {
                startFailure = e;
                throw e;
            }
        }
        return process;
    }

    /** What the server has logged since this was last asked, so that a line that comes late is not missed. */
    String newOutput() {
        String output = process().output();
        String unread = output.substring(outputRead);
        outputRead = output.length();
        return unread;
    }

    /** The gauges that count what calls and requests hold on to. */
    Map<String, Double> gauges() {
        Metrics metrics = process().metrics();
        return GAUGES.stream().collect(Collectors.toMap(gauge -> gauge, metrics::sum));
    }

    void stop() {
        if (process != null) {
            process.stop();
        }
    }

    private Path newFolder() {
        try {
            return Files.createTempDirectory(Files.createDirectories(TARGET.resolve("servers")), name + "-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String directory() {
        try (InputStream in = TestServer.class.getResourceAsStream(directoryFile)) {
            return new String(in.readAllBytes(), UTF_8).replace("@D", "@" + Target.DEFAULT_DOMAIN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
