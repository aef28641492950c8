package org.mcptt.deploy;

import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;

/**
 * Boots WildFly inside the launcher's own process. JBoss Modules hides the launcher's class path from it. Nothing before
 * this may use java.util.logging, whose manager WildFly has yet to install.
 */
final class WildFly {
    private WildFly() {}

    /** Returns once the boot is under way. */
    static void boot(Path home, DataDirectory data, Settings settings) {
        Path configuration = data.scratch().resolve("configuration");
        try {
            // WildFly writes beside its configuration, so it gets a copy.
            Files.createDirectories(configuration);
            Files.copy(home.resolve("wildfly-config/standalone.xml"), configuration.resolve("standalone.xml"));
        } catch (IOException e) {
            throw StartException.of("cannot write in " + configuration, e);
        }
        Properties system = System.getProperties();
        settings.handOver(system);
        system.putAll(folders(home, data));
        system.putAll(behaviour(settings));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stopping(data)));
        String modules = home.resolve("wildfly/modules") + File.pathSeparator + home.resolve("app/modules");
        try {
            org.jboss.modules.Main.main(new String[] {"-mp", modules, "org.jboss.as.standalone"});
        } catch (Throwable e) {
            throw new StartException("WildFly did not boot: " + e);
        }
    }

    private static void stopping(DataDirectory data) {
        try {
            // Stopped in the middle of its boot, WildFly would log pages of errors. Our own loggers have their own
            // level.
            Logger.getLogger("").setLevel(Level.OFF);
        } finally {
            // A channel that is collected gives up its lock.
            Reference.reachabilityFence(data);
        }
    }

    private static Map<String, String> folders(Path home, DataDirectory data) {
        return Map.of(
                "jboss.home.dir", home.resolve("wildfly").toString(),
                "jboss.server.base.dir", data.scratch().toString(),
                "jboss.server.log.dir", data.logs().toString(),
                "java.io.tmpdir", data.temporary().toString(),
                "io.netty.native.workdir", data.temporary().toString(),
                "logging.configuration",
                        home.resolve("wildfly-config/logging.properties")
                                .toUri()
                                .toString());
    }

    private static Map<String, String> behaviour(Settings settings) {
        String level = settings.get(Keys.LOG_LEVEL).toUpperCase(Locale.ROOT);
        return Map.of(
                "mcptt.http.address",
                PortCheck.address(settings, Keys.HTTP_HOST).getHostAddress(),
                "mcptt.http.port",
                settings.get(Keys.HTTP_PORT).toString(),
                "mcptt.log.level",
                level,
                "mcptt.log.library-level",
                level.equals("ERROR") ? level : "WARN",
                // Otherwise WildFly asks DNS for this machine's name, which can take many seconds.
                "jboss.qualified.host.name",
                "localhost",
                // Otherwise it would stay up with no listener, or with no application.
                "jboss.unsupported.fail-boot-on-runtime-failure",
                "true");
    }
}
