package org.mcptt.lab.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.Lab;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.net.LabException;
import org.mcptt.lab.server.ServerProcess;
import org.mcptt.lab.trace.Pcap;
import org.mcptt.protocol.MalformedException;

/** The {@code demo} command. */
public final class Demo {
    private final Path folder;
    private final IdentityServer identities = new IdentityServer();
    private final ServerProcess server;
    private final PrintStream out;
    private volatile boolean stopping;

    private Demo(Path launcher, PrintStream out) throws IOException {
        this.out = out;
        this.folder = Files.createTempDirectory("mcptt-demo-");
        this.server = new ServerProcess(launcher, folder, identities, provisioning(), Map.of());
    }

    /**
     * Starts a server in a temporary folder, has a crew talk through it, and prints the calls.
     *
     * @param launcher bin/mcptt of the distribution
     * @param once whether to stop after the calls, in place of waiting for Ctrl-C
     * @param pcap where to write a capture of it all
     * @return the exit status: 0 only if every call worked
     */
    public static int run(Path launcher, boolean once, @Nullable Path pcap, PrintStream out) {
        try {
            return new Demo(launcher, out).run(once, pcap);
        } catch (IOException e) {
            out.println("The demo cannot start: " + e);
            return 1;
        }
    }

    private int run(boolean once, @Nullable Path pcap) {
        Runtime.getRuntime().addShutdownHook(new Thread(this::cleanUp, "demo-clean-up"));
        try {
            out.println("Starting a server on loopback ...");
            server.start();
            play(pcap);
            out.println(
                    "Every call worked: each listener heard every frame, unchanged, and the emergency reached everyone.");
            if (!once) {
                stayUp();
            }
            return 0;
        } catch (LabException | MalformedException e) {
            if (!stopping) {
                out.println("The demo failed: " + e.getMessage());
            }
            return 1;
        } finally {
            cleanUp();
        }
    }

    private void play(@Nullable Path pcap) {
        try (Lab lab = new Lab(server.target(), identities::token)) {
            try {
                new Crew(lab, out).play();
                lab.switchOff();
            } catch (LabException | MalformedException e) {
                if (!stopping) {
                    out.println("The server's log ends:\n" + server.lastOutput());
                }
                throw e;
            } finally {
                if (pcap != null) {
                    capture(lab, pcap);
                }
            }
        }
    }

    private void capture(Lab lab, Path file) {
        try {
            Pcap.write(lab.trace().packets(), file);
            out.println("The capture is in " + file);
        } catch (IOException e) {
            throw new LabException("cannot write " + file, e);
        }
    }

    private void stayUp() {
        InetSocketAddress sip = server.target().sip();
        out.println();
        out.println("The server stays up until Ctrl-C. SIP is on "
                + sip.getAddress().getHostAddress() + ":" + sip.getPort() + ", UDP and TCP.");
        out.println("The console is at " + server.httpBase() + "/");
        out.println("Sign in there with the admin token " + server.adminToken());
        out.println("Or try:");
        out.println("  curl " + server.httpBase() + "/metrics");
        for (String list : List.of("users", "groups", "calls", "audit")) {
            out.println("  curl -H 'Authorization: Bearer " + server.adminToken() + "' " + server.httpBase()
                    + "/api/v1/" + list);
        }
        out.flush();
        try {
            server.awaitExit();
        } catch (InterruptedException e) {
            throw LabException.interrupted(e);
        }
        // Ctrl-C reaches the server too, so its end is no failure.
        out.println("The server has stopped.");
    }

    /** Runs at the end, or on Ctrl-C, whichever comes first. */
    private synchronized void cleanUp() {
        if (stopping) {
            return;
        }
        stopping = true;
        server.stop();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException | UncheckedIOException e) {
            out.println("Could not remove " + folder + ": " + e);
        }
    }

    private static String provisioning() throws IOException {
        try (InputStream in = Objects.requireNonNull(Demo.class.getResourceAsStream("crew.yaml"))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
