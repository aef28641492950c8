package org.mcptt.deploy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.SettingsSources;
import org.mcptt.settings.StartException;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = {
            "Run the server in the foreground, until Ctrl-C or SIGTERM.",
            "A setting comes from --set, then the environment (sip.port is MCPTT_SIP_PORT), then the file, then its"
                    + " default."
        },
        modelTransformer = ServeCommand.KeyList.class)
final class ServeCommand implements Callable<Integer> {
    /** Not an exit status: the server's threads go on. */
    static final int RUNNING = -1;

    @Option(names = "--config", paramLabel = "FILE", description = "Settings as YAML, with nested or dotted keys.")
    @Nullable
    Path config;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting; give it as often as needed.")
    List<String> assignments = new ArrayList<>();

    @Override
    public Integer call() {
        Settings settings = SettingsSources.load(assignments, System.getenv(), config);
        checkKeyFile(settings);
        PortCheck.run(settings);
        WildFly.boot(Main.home(), DataDirectory.claim(settings.get(Keys.DATA_DIR)), settings);
        return RUNNING;
    }

    /** The server would say so too, but only after WildFly has booted. */
    private static void checkKeyFile(Settings settings) {
        settings.get(Keys.AUTH_JWKS)
                .filter(source -> !source.contains(":") && Files.notExists(Path.of(source)))
                .ifPresent(file -> {
                    throw new StartException("auth.jwks: " + file + ": no such file");
                });
    }

    /** Ends the help with every key and its default. */
    static final class KeyList implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            command.usageMessage()
                    .footerHeading("%nSettings, with their defaults (see docs/configuration.md):%n")
                    .footer(Keys.all().stream()
                            .map(key -> String.format("  %-26s%s", key.name(), key.fallback())
                                    .stripTrailing())
                            .toArray(String[]::new));
            return command;
        }
    }
}
