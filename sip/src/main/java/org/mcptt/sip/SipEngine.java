package org.mcptt.sip;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.domain.runtime.QueueDelay;
import org.mcptt.protocol.Printable;
import org.mcptt.sip.call.CallSettings;
import org.mcptt.sip.hop.HopState;
import org.mcptt.sip.hop.Hops;
import org.mcptt.sip.host.Container;
import org.mcptt.sip.host.Intake;
import org.mcptt.sip.host.Sessions;
import org.mcptt.sip.tls.RenewableContext;
import org.mcptt.sip.tls.TlsOptions;
import org.mcptt.sip.transport.ChargingVector;
import org.mcptt.sip.transport.Lanes;
import org.mcptt.sip.transport.LocalEnd;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Reception;
import org.mcptt.sip.transport.Replies;
import org.mcptt.sip.transport.Tally;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.SipClient;

/** The SIP interface of the server. */
public final class SipEngine implements AutoCloseable {
    /** A connection that this server opened closes after one to two of these periods without use. */
    private static final int IDLE_IN_T1 = 32;

    private final SipOptions options;
    private final LocalEnd end;
    private final Tally tally;
    private final Lanes lanes;
    private final Network network;
    private final Replies replies;
    private final Container container;
    private final CallSettings settings;
    private final Hops hops;
    private final SipClient client;
    private final List<QueueDelay> delays;
    private final AtomicBoolean running = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Boots the engine without listening. Throws {@link IllegalArgumentException} for a host that peers cannot use. */
    public SipEngine(SipOptions options, Mailboxes mailboxes, MeterRegistry metrics) {
        this.options = options;
        InetSocketAddress local = new InetSocketAddress(options.host(), options.port());
        if (local.isUnresolved() || local.getAddress().isAnyLocalAddress()) {
            throw new IllegalArgumentException("the SIP host goes into Via and Contact, so it must be one address of"
                    + " this machine, and " + Printable.of(options.host()) + " is not");
        }
        Sessions sessions = new Sessions();
        tally = new Tally(metrics);
        lanes = new Lanes(mailboxes, tally);
        delays = lanes.all().stream()
                .map(lane -> new QueueDelay(lane, System::nanoTime))
                .toList();
        end = new LocalEnd(local, options.advertisedHost(), options.advertisedPort(), options.tls());
        network = new Network(end, options.trusted(), options.t1().multipliedBy(IDLE_IN_T1), sessions::isLive, tally);
        replies = new Replies(network, tally, options.domain(), new ChargingVector(options.ioi()));
        container = new Container(options.t1(), network, sessions, replies, tally);
        settings = new CallSettings(
                end.hostPort(),
                options.sessionExpires().toSeconds(),
                options.minSessionExpires().toSeconds());
        hops = new Hops(
                container, lanes, options.cores().hops(), options.cores().probeInterval(), options.domain(), metrics);
        client = new OutgoingRequests(container, lanes, hops, settings, running::get);
        gauge(metrics, "sessions", "SIP sessions in the engine", container::sipSessionCount);
        gauge(
                metrics,
                "application.sessions",
                "Application sessions in the engine",
                container::applicationSessionCount);
        gauge(metrics, "dialogs", "SIP dialogs", container::dialogCount);
        gauge(metrics, "transactions", "SIP transactions", container::transactionCount);
        gauge(metrics, "connections", "TCP and TLS connections for SIP", network::connections);
        gauge(metrics, "timers", "Running SIP timers", lanes::timers);
    }

    private static void gauge(MeterRegistry metrics, String name, String description, Supplier<Number> value) {
        Gauge.builder("mcptt.sip." + name, value).description(description).register(metrics);
    }

    /** May be asked for before {@link #start}; until then, what it sends is refused with 503. */
    public SipClient client() {
        return client;
    }

    /** The cores, and the partners that are watched. */
    public List<HopState> hops() {
        return hops.states();
    }

    /** How long a task waits on the slowest lane. Each call starts the next measurement. */
    public Duration delay() {
        return delays.stream()
                .map(QueueDelay::measure)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** Absent without TLS, and for a context that was not made from files. */
    public Optional<RenewableContext> tls() {
        return options.tls()
                .map(TlsOptions::context)
                .filter(RenewableContext.class::isInstance)
                .map(RenewableContext.class::cast);
    }

    /** Listens. If the address cannot be bound, it closes and throws {@link UncheckedIOException}. */
    public void start(List<FunctionServlet> servlets) {
        Intake intake =
                new Intake(container, new InitialRequests(servlets, settings, tally)::route, new LocationTap(servlets));
        try {
            network.listen(
                    new Reception(end, options.trusted(), options.direct(), lanes, replies, tally, intake::accept));
        } catch (UncheckedIOException e) {
            close();
            throw e;
        }
        running.set(true);
        hops.start();
    }

    /** Sends what has been asked for already, and stops. It does not end the calls that are still up. */
    @Override
    public void close() {
        running.set(false);
        if (closed.compareAndSet(false, true)) {
            hops.stop();
            lanes.close();
            network.close();
            container.close();
        }
    }
}
