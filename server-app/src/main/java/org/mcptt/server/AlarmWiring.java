package org.mcptt.server;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.mcptt.cluster.NodeStatus;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.runtime.QueueDelay;
import org.mcptt.media.NettyMediaPlane;
import org.mcptt.persistence.Database;
import org.mcptt.persistence.JournalledEmergencies;
import org.mcptt.security.TokenVerifier;
import org.mcptt.server.alarm.Alarm;
import org.mcptt.server.alarm.Alarms;
import org.mcptt.server.alarm.CertificateAlarms;
import org.mcptt.server.alarm.KeyAlarms;
import org.mcptt.server.alarm.LinkAlarms;
import org.mcptt.server.alarm.Overload;
import org.mcptt.server.alarm.PortAlarms;
import org.mcptt.server.overview.Overview;
import org.mcptt.server.stream.EventHub;
import org.mcptt.settings.Keys;
import org.mcptt.settings.NodeList;
import org.mcptt.settings.Settings;
import org.mcptt.sip.SipEngine;
import org.mcptt.sip.tls.RenewableContext;

/** Makes the alarms, each with its condition, and the event stream. */
@Dependent
public class AlarmWiring {
    private static final Duration RENEWAL_INTERVAL = Duration.ofSeconds(2);

    /** Apart from call control, so that an overloaded server still reports. One each for alarms, events and files. */
    record Threads(Mailboxes mailboxes) {}

    @Produces
    @Singleton
    static Threads threads(Parts parts) {
        // Its timers are not those of call control, which the server's meters count.
        return new Threads(parts.add(new PooledMailboxes("mcptt-monitor", 3, new SimpleMeterRegistry())));
    }

    @Produces
    @Singleton
    static Alarms alarms(Database database, JournalledEmergencies emergencies, MeterRegistry metrics) {
        Alarms alarms = new Alarms(InstantSource.system(), metrics);
        alarms.watch(Alarm.DATABASE, () -> !database.healthy() || emergencies.isJournalling());
        alarms.watch(Alarm.JOURNAL, emergencies::isAtRisk);
        return alarms;
    }

    @Produces
    @Singleton
    static EventHub events(
            Threads threads, Functions functions, Everywhere everywhere, MeterRegistry metrics, Parts parts) {
        return parts.add(new EventHub(
                threads.mailboxes().create("The event stream"),
                inTouch(functions).stream().findFirst().orElse(""),
                everywhere::answer,
                everywhere::tellOthers,
                metrics));
    }

    @Produces
    @Singleton
    static Overview overview(
            Alarms alarms, Functions functions, SipEngine engine, Everywhere everywhere, MeterRegistry metrics) {
        return new Overview(
                new Overview.Own(inTouch(functions).stream().findFirst().orElse(null), alarms, engine::hops, metrics),
                InstantSource.system(),
                everywhere::answer,
                everywhere::tellOthers);
    }

    static void watchLinks(
            @Observes Starting starting, Alarms alarms, Settings settings, SipEngine engine, Functions functions) {
        LinkAlarms.watchHops(alarms, engine::hops);
        LinkAlarms.watchNodes(
                alarms,
                functions.node().isEmpty()
                        ? List.of()
                        : NodeList.all(settings).stream().map(NodeList::name).toList(),
                () -> inTouch(functions));
    }

    static void watchLoad(
            @Observes Starting starting,
            Alarms alarms,
            Settings settings,
            SipEngine engine,
            Mailboxes mailboxes,
            NettyMediaPlane media,
            MeterRegistry metrics) {
        QueueDelay tasks = new QueueDelay(mailboxes.create("The overload alarm"), System::nanoTime);
        new Overload(
                        tasks::measure,
                        engine::delay,
                        metrics.get("mcptt.store.queued").gauge()::value,
                        Overload.liveHeap())
                .watch(alarms, metrics);
        new PortAlarms(settings.get(Keys.MEDIA_PORTS).toString(), media::portUse).watch(alarms);
    }

    static void watchExpiry(
            @Observes Starting starting,
            Alarms alarms,
            Settings settings,
            SipEngine engine,
            TokenVerifier tokens,
            Roles roles) {
        Duration notice = settings.get(Keys.ALARM_EXPIRY);
        new CertificateAlarms(() -> engine.tls().map(RenewableContext::credentials), notice, InstantSource.system())
                .watch(alarms);
        new KeyAlarms(tokens::keys, roles.peers().homes().participates(), notice, InstantSource.system()).watch(alarms);
    }

    static void start(
            @Observes Starting starting,
            Threads threads,
            EventHub events,
            Overview overview,
            SipEngine engine,
            Parts parts) {
        parts.add(Event.listen(events::publish));
        repeat(threads.mailboxes().create("The alarms"), Alarms.INTERVAL, overview::tick);
        engine.tls()
                .ifPresent(tls -> repeat(threads.mailboxes().create("The files of TLS"), RENEWAL_INTERVAL, tls::renew));
    }

    private static void repeat(Mailbox mailbox, Duration interval, Runnable task) {
        mailbox.schedule(interval, () -> {
            try {
                task.run();
            } finally {
                repeat(mailbox, interval, task);
            }
        });
    }

    /** This node first. */
    private static List<String> inTouch(Functions functions) {
        return functions.node().stream()
                .flatMap(node -> node.nodes().stream())
                .map(NodeStatus::name)
                .toList();
    }
}
