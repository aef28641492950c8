package org.mcptt.server;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.cluster.Cluster;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.store.AuthorisationStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.media.Anchor;
import org.mcptt.media.MediaPlane;
import org.mcptt.media.NettyMediaPlane;
import org.mcptt.participating.ParticipatingOptions;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.participating.preestablished.PreEstablishedOptions;
import org.mcptt.persistence.Database;
import org.mcptt.persistence.JournalledEmergencies;
import org.mcptt.persistence.Tenancy;
import org.mcptt.security.JwtVerifier;
import org.mcptt.security.TokenVerifier;
import org.mcptt.server.http.AdminToken;
import org.mcptt.server.listing.Answers;
import org.mcptt.server.listing.AuditListing;
import org.mcptt.server.listing.EmergencyListing;
import org.mcptt.server.location.LocationSettings;
import org.mcptt.settings.Keys;
import org.mcptt.settings.Settings;
import org.mcptt.settings.StartException;
import org.mcptt.sip.SipEngine;

/** Makes each part of the server once, so that the other modules need know nothing of CDI or of settings. */
@Dependent
public class Wiring {
    @Produces
    @Singleton
    static Settings settings() {
        return Settings.takeOver(System.getProperties());
    }

    @Produces
    @Singleton
    static Parts parts() {
        return new Parts();
    }

    @Produces
    @Singleton
    static Everywhere everywhere() {
        return new Everywhere();
    }

    @Produces
    @Singleton
    static PrometheusMeterRegistry metrics() {
        return Metrics.registry();
    }

    @Produces
    @Singleton
    static AdminToken adminToken(Settings settings) {
        return AdminToken.of(settings);
    }

    @Produces
    @Singleton
    static Database database(Settings settings, MeterRegistry metrics, Parts parts) {
        return parts.add(Database.open(
                settings.get(Keys.DB_URL).orElseGet(() -> Database.embeddedUrl(settings.get(Keys.DATA_DIR))),
                emptyToNull(settings.get(Keys.DB_USER)),
                emptyToNull(settings.get(Keys.DB_PASSWORD)),
                settings.get(Keys.CLUSTER_NODES).isEmpty() ? Tenancy.ALONE : Tenancy.CLUSTER,
                metrics));
    }

    @Produces
    @Singleton
    static Optional<Cluster> cluster(Settings settings, Database database, Everywhere everywhere, Parts parts) {
        Optional<Cluster> cluster = Clustering.join(settings, database, parts);
        cluster.ifPresent(own -> everywhere.connect(own.questions()));
        return cluster;
    }

    @Produces
    @Singleton
    static JournalledEmergencies emergencies(
            Settings settings, Database database, Optional<Cluster> cluster, Parts parts) {
        Path folder = settings.get(Keys.DATA_DIR);
        return parts.add(cluster.map(own -> database.openEmergencies(folder, own.run(), own.copies()))
                .orElseGet(() -> database.openEmergencies(folder)));
    }

    @Produces
    @Singleton
    static AuthorisationStore authorisations(Database database, Optional<Cluster> cluster) {
        return cluster.map(own -> own.stores().authorisations(database.authorisations()))
                .orElseGet(database::authorisations);
    }

    @Produces
    @Singleton
    static Roles roles(Settings settings, Directory directory) {
        return new Roles(settings, directory);
    }

    @Produces
    @Singleton
    static Functions functions(
            ControllingServer controlling,
            ParticipatingServer participating,
            Optional<Cluster> cluster,
            Roles roles,
            Database database,
            JournalledEmergencies emergencies,
            MeterRegistry metrics) {
        Cluster.Stores stores = new Cluster.Stores(database.affiliations(), emergencies, database.succession());
        return new Functions(
                controlling,
                participating,
                cluster.map(own ->
                        own.connect(controlling, participating, roles.peers().homes(), stores, metrics)));
    }

    @Produces
    @Singleton
    static Drain drain(Settings settings, Functions functions, MeterRegistry metrics) {
        return new Drain(functions, settings.get(Keys.DRAIN_DEADLINE), metrics);
    }

    @Produces
    @Singleton
    static TokenVerifier verifier(Settings settings, Parts parts) {
        try {
            return parts.add(new JwtVerifier(
                    settings.get(Keys.AUTH_JWKS).orElse(null),
                    settings.get(Keys.AUTH_ISSUER).orElse(null),
                    InstantSource.system()));
        } catch (IllegalArgumentException e) {
            throw new StartException(String.valueOf(e.getMessage()));
        }
    }

    @Produces
    @Singleton
    static Mailboxes mailboxes(MeterRegistry metrics, Parts parts) {
        return parts.add(new PooledMailboxes(Math.max(2, Runtime.getRuntime().availableProcessors()), metrics));
    }

    @Produces
    @Singleton
    static NettyMediaPlane media(Settings settings, MeterRegistry metrics, Parts parts) {
        return parts.add(new NettyMediaPlane(Options.media(settings), metrics));
    }

    @Produces
    @Singleton
    static SipEngine engine(Settings settings, Mailboxes mailboxes, MeterRegistry metrics) {
        return new SipEngine(Options.sip(settings), mailboxes, metrics);
    }

    @Produces
    @Singleton
    static ControllingServer controlling(
            Settings settings,
            Directory directory,
            Mailboxes mailboxes,
            Database database,
            JournalledEmergencies emergencies,
            Optional<Cluster> cluster,
            MediaPlane media,
            MeterRegistry metrics) {
        return new ControllingServer(
                Options.identities(settings),
                directory,
                mailboxes,
                database.affiliations(),
                database.callRecords(),
                emergencies,
                cluster.map(own -> own.stores().aliases(database.aliases())).orElseGet(database::aliases),
                media,
                settings.get(Keys.CALL_ANSWER_TIMEOUT),
                Options.emergency(settings),
                Options.privateCalls(settings),
                metrics);
    }

    @Produces
    @Singleton
    static ParticipatingServer participating(
            Settings settings,
            Directory directory,
            Mailboxes mailboxes,
            Database database,
            AuthorisationStore authorisations,
            Optional<Cluster> cluster,
            TokenVerifier tokens,
            SipEngine engine,
            NettyMediaPlane media,
            MeterRegistry metrics) {
        return new ParticipatingServer(
                new ParticipatingOptions(
                        settings.get(Keys.SIP_CORE).orElse(null),
                        settings.get(Keys.SIP_DIRECT),
                        LocationSettings.read(settings, directory)),
                Options.identities(settings),
                directory,
                mailboxes,
                authorisations,
                tokens,
                Roles.towards(Anchor.Side.CLIENT, settings, engine.client(), media, mailboxes),
                media::accepts,
                new PreEstablishedOptions(
                        settings.get(Keys.PRE_ESTABLISHED_WITHOUT_SHARING),
                        Options.callControl(settings),
                        media,
                        cluster.map(own -> own.stores().sharing(database.sharing()))
                                .orElseGet(database::sharing)),
                metrics);
    }

    @Produces
    @Singleton
    static EmergencyListing emergencyListing(Functions functions) {
        Supplier<EmergencyStore.Contents> open =
                () -> Answers.await(functions.groups().open());
        return new EmergencyListing(() -> open.get().states(), () -> open.get().alerts());
    }

    @Produces
    @Singleton
    static AuditListing auditListing(Database database) {
        return new AuditListing(database.audit(), database::auditOf);
    }

    private static @Nullable String emptyToNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
