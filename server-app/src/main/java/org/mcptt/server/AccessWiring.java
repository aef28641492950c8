package org.mcptt.server;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.persistence.Database;
import org.mcptt.persistence.StorageException;
import org.mcptt.server.access.Access;
import org.mcptt.server.access.Accounts;
import org.mcptt.server.access.ChangeLog;
import org.mcptt.server.access.ConsoleSessions;
import org.mcptt.server.access.Passwords;
import org.mcptt.server.access.oidc.OidcClient;
import org.mcptt.server.access.oidc.OidcOptions;
import org.mcptt.server.http.AdminToken;
import org.mcptt.server.listing.ChangeListing;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes what signs people in, and logs what they change. */
@Dependent
public class AccessWiring {
    private static final Logger LOG = LoggerFactory.getLogger(AccessWiring.class);
    private static final Duration RELOAD_INTERVAL = Duration.ofSeconds(15);

    @Produces
    @Singleton
    static ChangeLog changeLog(Database database, MeterRegistry metrics) {
        return new ChangeLog(database.changes(), InstantSource.system(), metrics);
    }

    @Produces
    @Singleton
    static ChangeListing changeListing(Database database) {
        return new ChangeListing(database.changes());
    }

    @Produces
    @Singleton
    static Passwords passwords() {
        return new Passwords();
    }

    @Produces
    @Singleton
    static Accounts accounts(Database database, Passwords passwords, Everywhere everywhere) {
        return new Accounts(database.access(), passwords, everywhere, InstantSource.system());
    }

    @Produces
    @Singleton
    static ConsoleSessions sessions(Database database, Everywhere everywhere) {
        return new ConsoleSessions(database.access(), everywhere, InstantSource.system());
    }

    @Produces
    @Singleton
    static Optional<OidcClient> oidc(Settings settings) {
        return OidcOptions.of(settings).map(options -> new OidcClient(options, InstantSource.system()));
    }

    @Produces
    @Singleton
    static Access access(
            Settings settings, AdminToken token, Accounts accounts, ConsoleSessions sessions, Passwords passwords) {
        Access.Terms terms = new Access.Terms(
                token.value(),
                OidcOptions.of(settings).map(OidcOptions::terms).orElse(""),
                settings.get(Keys.SESSION_LIFETIME),
                settings.get(Keys.VIEWER_SESSION_LIFETIME));
        return new Access(accounts, sessions, passwords, terms, InstantSource.system());
    }

    /** The log is among the parameters so that its meters exist from the start. */
    void start(
            @Observes Starting starting,
            Accounts accounts,
            ConsoleSessions sessions,
            ChangeLog log,
            MeterRegistry metrics,
            Parts parts) {
        accounts.reload();
        sessions.reload();
        Gauge.builder("mcptt.console.sessions", sessions::size)
                .description("Browsers and scripts that are signed in")
                .register(metrics);
        ScheduledExecutorService timer =
                Executors.newSingleThreadScheduledExecutor(PooledMailboxes.threads("mcptt-access"));
        for (Runnable reload : List.<Runnable>of(accounts::reload, sessions::reload)) {
            timer.scheduleWithFixedDelay(
                    () -> tolerate(reload), RELOAD_INTERVAL.toSeconds(), RELOAD_INTERVAL.toSeconds(), TimeUnit.SECONDS);
        }
        // Not shutdownNow: H2 loses its file if a thread is interrupted in it.
        AutoCloseable stop = timer::shutdown;
        parts.add(stop);
    }

    private static void tolerate(Runnable reload) {
        try {
            reload.run();
        } catch (StorageException e) {
            LOG.debug("Accounts and sessions stay as they are in memory: {}", e.getMessage());
        }
    }
}
