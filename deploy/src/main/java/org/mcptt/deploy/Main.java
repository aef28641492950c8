package org.mcptt.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.mcptt.provisioning.ProvisioningException;
import org.mcptt.settings.StartException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The mcptt command. */
@Command(
        name = "mcptt",
        description = "An MCPTT application server: 3GPP TS 24.379 call control and TS 24.380 floor control.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {ServeCommand.class, CheckCommand.class, DemoCommand.class},
        footer = {"", "Start with \"mcptt demo\". \"mcptt COMMAND --help\" tells more of each command."})
public final class Main {
    private static final int FAILED = 1;
    private static final int BAD_USAGE = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    public static void main(String[] args) {
        int status = run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args);
        if (status != ServeCommand.RUNNING) {
            System.exit(status);
        }
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine commands = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> {
                    String command = e.getCommandLine().getCommandSpec().qualifiedName();
                    err.println(command + ": " + e.getMessage() + " (see " + command + " --help)");
                    return BAD_USAGE;
                })
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    if (!(e instanceof StartException || e instanceof ProvisioningException)) {
                        throw e;
                    }
                    err.println("mcptt: " + e.getMessage());
                    return FAILED;
                });
        commands.getCommandSpec()
                .version("mcptt "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unpackaged"));
        if (args.length == 0) {
            commands.usage(err);
            return BAD_USAGE;
        }
        if (args[0].equals("help")) {
            return commands.execute(
                    Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new));
        }
        return commands.execute(args);
    }

    /** The distribution's folder, as bin/mcptt found it. */
    static Path home() {
        return Path.of(Objects.requireNonNull(System.getProperty("mcptt.home"), "start this with bin/mcptt"));
    }
}
