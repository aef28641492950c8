package org.mcptt.server;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.media.Anchor;
import org.mcptt.media.NettyMediaPlane;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.participating.peer.GroupRouter;
import org.mcptt.persistence.Database;
import org.mcptt.persistence.JournalledEmergencies;
import org.mcptt.persistence.StorageException;
import org.mcptt.provisioning.DeadEnds;
import org.mcptt.provisioning.ProvisioningException;
import org.mcptt.security.TokenVerifier;
import org.mcptt.server.http.AdminToken;
import org.mcptt.server.http.Readiness;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;
import org.mcptt.sip.SipEngine;
import org.mcptt.sip.peer.Peers;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.SipClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the server when the WAR is deployed, and stops it when WildFly stops. */
@ApplicationScoped
public class Lifecycle implements Readiness {
    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);

    @Inject
    Settings settings;

    @Inject
    Parts parts;

    @Inject
    MeterRegistry metrics;

    // Asking a provider makes the part, and so start() sets the order in which they are made.
    @Inject
    Provider<AdminToken> token;

    @Inject
    Provider<TokenVerifier> verifier;

    @Inject
    Provider<Database> database;

    @Inject
    Provider<JournalledEmergencies> emergencies;

    @Inject
    Provider<Directory> directory;

    @Inject
    Provider<Functions> functions;

    @Inject
    Provider<Roles> roles;

    @Inject
    Provider<AuthorisationStore> authorisations;

    @Inject
    Provider<Drain> drain;

    @Inject
    Provider<ParticipatingServer> participating;

    @Inject
    Provider<SipEngine> engine;

    @Inject
    Provider<Mailboxes> mailboxes;

    @Inject
    Provider<NettyMediaPlane> media;

    @Inject
    Event<Starting> starting;

    /** A stop that comes during the start waits for it, and then closes all that it opened. */
    private final Object startOrStop = new Object();

    private boolean stopped;
    private volatile boolean ready;

    /** The start has its own thread, so that the health routes answer meanwhile. */
    void deployed(@Observes @Initialized(ApplicationScoped.class) Object event) {
        new Thread(this::startOrExit, "mcptt-start").start();
    }

    void undeploying(@Observes @BeforeDestroyed(ApplicationScoped.class) Object event) {
        parts.stopping();
        synchronized (startOrStop) {
            stopped = true;
            ready = false;
            LOG.info("Stopping");
            parts.close();
            LOG.info("Stopped");
        }
    }

    private void startOrExit() {
        synchronized (startOrStop) {
            try {
                if (!stopped) {
                    start();
                }
            } catch (CancellationException e) {
                LOG.info("The start is given up");
            } catch (StartException | ProvisioningException | StorageException e) {
                exit(String.valueOf(e.getMessage()));
            } catch (RuntimeException | Error e) {
                LOG.error("The start failed", e);
                exit(new StartException("the start failed: " + e).getMessage());
            }
        }
    }

    private void start() {
        parts.add(BackgroundLog.install(java.util.logging.Logger.getLogger(""), metrics));
        token.get();
        verifier.get();
        // This replays the journal, which may hold affiliations too.
        EmergencyStore store = emergencies.get();
        Directory known = directory.get();
        Functions own = functions.get();
        SipClient sip = engine.get().client();
        SipClient toOwners = Roles.towards(Anchor.Side.PEER, settings, sip, media.get(), mailboxes.get());
        GroupRouter owners =
                own.start(roles.get(), database.get(), store, authorisations.get(), sip, toOwners, mailboxes.get());
        starting.fire(new Starting());
        listen(own.servlets(roles.get()));
        own.resume();
        parts.add(owners.resume()::cancel);
        parts.add(own::retire);
        Exits.onTerminate(drain.get()::terminate);
        parts.add(Metrics.watchJvm(metrics));
        parts.add(keepHouse(roles.get().peers()));
        if (own.node().isEmpty() && settings.get(Keys.DB_URL).isPresent()) {
            parts.add(LoneWatch.start(database.get()));
        }
        ready = true;
        if (roles.get().peers().homes().participates()) {
            warnOfTokenSettings();
        }
        DeadEnds.in(known).forEach(LOG::warn);
        if (settings.get(Keys.ADMIN_TOKEN).isEmpty()) {
            LOG.info("The token for the API is in {}", AdminToken.file(settings));
        }
        LOG.info(
                "Ready after {} ms with {} users and {} groups: SIP at {} ({}), media at {} ports {}, http://{}/",
                ManagementFactory.getRuntimeMXBean().getUptime(),
                known.users().size(),
                known.groups().size(),
                settings.get(Keys.SIP_HOST),
                transports(),
                settings.get(Keys.MEDIA_HOST),
                settings.get(Keys.MEDIA_PORTS),
                settings.hostPort(Keys.HTTP_HOST, Keys.HTTP_PORT));
    }

    private void warnOfTokenSettings() {
        if (settings.get(Keys.AUTH_JWKS).isEmpty()) {
            LOG.warn("auth.jwks is not set, so no client can log on");
        } else if (settings.get(Keys.AUTH_ISSUER).isEmpty()) {
            LOG.warn("auth.issuer is not set, so a token of any issuer that uses the keys of auth.jwks is accepted");
        }
    }

    private String transports() {
        Optional<String> tls = settings.get(Keys.SIP_TLS_PORT).map(port -> "TLS " + port);
        return settings.get(Keys.SIP_TLS_ONLY)
                ? tls.orElseThrow()
                : "UDP and TCP " + settings.get(Keys.SIP_PORT)
                        + tls.map(", "::concat).orElse("");
    }

    private void listen(List<FunctionServlet> servlets) {
        try {
            // Added last, so closed first: no request comes in while the rest closes.
            parts.add(engine.get()).start(servlets);
        } catch (UncheckedIOException e) {
            throw StartException.of(
                    "cannot listen on " + settings.hostPort(Keys.SIP_HOST, Keys.SIP_PORT) + " (sip.port)",
                    Objects.requireNonNull(e.getCause()));
        }
    }

    private AutoCloseable keepHouse(Peers peers) {
        ScheduledExecutorService timer =
                Executors.newSingleThreadScheduledExecutor(PooledMailboxes.threads("mcptt-housekeeping"));
        prune(timer, "call records", settings.get(Keys.CALL_RECORD_RETENTION), database.get()::pruneCallRecords);
        prune(timer, "audit entries", settings.get(Keys.AUDIT_RETENTION), database.get()::pruneAudit);
        timer.scheduleWithFixedDelay(participating.get().locations()::forgetOld, 1, 1, TimeUnit.MINUTES);
        timer.scheduleWithFixedDelay(participating.get().sharing()::forgetLapsed, 1, 1, TimeUnit.HOURS);

        timer.scheduleWithFixedDelay(peers::resolve, 1, 1, TimeUnit.MINUTES);
        return timer::shutdownNow;
    }

    private static void prune(
            ScheduledExecutorService timer,
            String what,
            Duration retention,
            Function<Instant, CompletionStage<Long>> before) {
        timer.scheduleWithFixedDelay(
                () -> before.apply(Instant.now().minus(retention)).whenComplete((done, failure) -> {
                    if (failure != null) {
                        LOG.warn("Old {} were not removed: {}", what, failure.toString());
                    }
                }),
                0,
                Math.min(retention.toSeconds(), Duration.ofHours(1).toSeconds()),
                TimeUnit.SECONDS);
    }

    /** WildFly would stay up without its application.  */
    private void exit(String cause) {
        parts.close();
        Exits.halt(1, cause);
    }

    @Override
    public boolean isReady() {
        return ready;
    }

    @Override
    public boolean isDraining() {
        return ready && drain.get().isDraining();
    }

    @Override
    public boolean isStoreHealthy() {
        return database.get().healthy();
    }
}
