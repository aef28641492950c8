package org.mcptt.cluster;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.domain.runtime.PooledMailboxes;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.store.AffiliationStore;
import org.mcptt.domain.store.EmergencyStore;
import org.mcptt.domain.store.Succession;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.protocol.MalformedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node's part in a cluster: it joins, keeps its lease, and passes what other nodes send to its {@link Node}. */
public final class Cluster implements AutoCloseable {
    /** What a node takes up groups from. */
    public record Stores(AffiliationStore affiliations, EmergencyStore emergencies, Succession succession) {}

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration REMINDER = Duration.ofSeconds(30);
    private static final int BEATS_PER_TIMEOUT = 16;

    final Membership membership;
    final Links links;
    final AffiliationMirror mirror;
    final Claims claims;
    final Whereabouts whereabouts;
    final Legacies legacies;

    private final Fabric fabric;
    private final ClusterOptions options;
    private final SharedStores stores;
    private final Questions questions;

    /** A thread for each task, so that a wait for the database holds up no heartbeat. */
    private final ScheduledExecutorService timer =
            Executors.newScheduledThreadPool(3, PooledMailboxes.threads("mcptt-cluster"));

    private volatile @Nullable Node node;

    /**
     * Blocks until a majority of the nodes is in touch. It closes the fabric if it throws.
     *
     * @param stopping when this holds, the wait ends in {@link CancellationException}
     * @param cutOff is told why this node must stop at once, as another may be about to own its groups
     */
    public Cluster(Fabric fabric, ClusterOptions options, BooleanSupplier stopping, Consumer<String> cutOff) {
        this.fabric = fabric;
        this.options = options;
        membership = new Membership(fabric, options, System::nanoTime, this::status, cutOff);
        links = new Links(membership.post(), System::nanoTime);
        mirror = new AffiliationMirror(membership.post());
        questions = new Questions(membership.post(), membership::others);
        try {
            fabric.listen(new Inbox());
            every(options.failureTimeout().dividedBy(BEATS_PER_TIMEOUT), membership::beat);
            awaitMajority(stopping);
            // Only now, so that no minority ever has maps of its own to be merged.
            claims = new Claims(fabric.map("owners"));
            whereabouts = new Whereabouts(fabric.map("users"), membership);
            legacies = new Legacies(fabric);
            stores = new SharedStores(fabric, whereabouts);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public UUID run() {
        return UUID.fromString(fabric.self());
    }

    public Questions questions() {
        return questions;
    }

    public SharedStores stores() {
        return stores;
    }

    public Succession.Copies copies() {
        return legacies;
    }

    /**
     * Joins this server's functions to those of the other nodes. Neither need have started.
     *
     * @param homes tells which groups are the cluster's, and not a partner's
     */
    public Node connect(
            ControllingServer controlling,
            ParticipatingServer participating,
            Homes homes,
            Stores database,
            MeterRegistry metrics) {
        Node made = new Node(this, controlling, participating, homes, database, metrics);
        node = made;
        every(TICK, made::sweep);
        every(TICK, made::tend);
        return made;
    }

    /** Call it when SIP is closed and all is stored: the others take over at once. */
    @Override
    public void close() {
        membership.leave();
        timer.shutdownNow();
        questions.close();
        fabric.close();
    }

    private void awaitMajority(BooleanSupplier stopping) {
        for (long ticks = 0; !membership.hasJoined(); ticks++) {
            if (stopping.getAsBoolean()) {
                throw new CancellationException();
            }
            if (ticks % REMINDER.dividedBy(TICK) == 0) {
                LOG.info(
                        "Node {} waits for a majority of the {} in cluster.nodes, which must have the same cluster.secret",
                        options.name(),
                        options.nodes().size());
            }
            LockSupport.parkNanos(TICK.toNanos());
        }
    }

    private NodeStatus status() {
        Node connected = node;
        return connected == null
                ? new NodeStatus(fabric.self(), options.name(), options.sip(), NodeStatus.State.STARTING, 0, false, 0)
                : connected.status(options);
    }

    private void every(Duration period, Runnable task) {
        timer.scheduleWithFixedDelay(() -> guard(task), 0, period.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static void guard(Runnable task) {
        try {
            task.run();
        } catch (MalformedException e) {
            LOG.warn("What another node has sent cannot be read: {}", e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("A task of the cluster failed", e);
        }
    }

    private final class Inbox implements Fabric.Listener {
        @Override
        public void viewChanged(Set<String> members) {
            membership.viewChanged(members);
        }

        @Override
        public void received(String sender, byte[] message) {
            guard(() -> take(sender, Wire.read(message, Message.class)));
        }

        private void take(String sender, Message message) {
            if (message instanceof Message.Ping ping) {
                membership.pinged(sender, ping);
            } else if (message instanceof Message.Pong pong) {
                membership.granted(sender, pong.grant());
            } else if (message instanceof Message.Farewell) {
                membership.farewell(sender);
            } else if (membership.has(sender)) {
                takeOfMember(sender, message);
            }
        }

        private void takeOfMember(String sender, Message message) {
            Optional<Node> connected = Optional.ofNullable(node);
            if (message instanceof Message.Frame frame) {
                links.received(sender, frame);
            } else if (message instanceof Message.Affiliated report) {
                mirror.heard(report);
            } else if (message instanceof Message.OfOperators question) {
                questions.received(sender, question);
            } else if (message instanceof Message.Located located) {
                connected.ifPresent(own -> own.located(located.location()));
            } else if (message instanceof Message.Open open) {
                Errand errand = links.opened(sender, open);
                // A node that is starting is asked only for its lists, and has nothing in them.
                connected.ifPresentOrElse(own -> own.take(errand), () -> errand.connect(Cluster::absent, again -> {}));
            }
        }
    }

    private static Party absent(Party asker) {
        asker.hear(new Signal.Lost());
        return Party.DEAF;
    }
}
