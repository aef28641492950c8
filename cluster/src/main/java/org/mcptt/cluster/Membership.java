package org.mcptt.cluster;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who is in the cluster, what each says of itself, and whether this node may serve. Any thread may call. */
final class Membership {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

    private record Survey(long since, CompletableFuture<Set<String>> alive) {}

    private final String self;
    private final ClusterOptions options;
    private final long started;
    private final Lease lease;
    private final Post post;
    private final LongSupplier nanos;
    private final Supplier<NodeStatus> own;
    private final Consumer<String> cutOff;
    private final Map<String, NodeStatus> statuses = new ConcurrentHashMap<>();
    private final Queue<Survey> surveys = new ConcurrentLinkedQueue<>();
    private volatile Set<String> members;

    /** With the runs that are expelled, which have to be pinged to be told so. */
    private volatile Set<String> view = Set.of();

    private volatile boolean joined;
    private volatile boolean left;

    /** The consumer is told why this node must stop at once. */
    Membership(
            Fabric fabric,
            ClusterOptions options,
            LongSupplier nanos,
            Supplier<NodeStatus> own,
            Consumer<String> cutOff) {
        this.self = fabric.self();
        this.members = Set.of(self);
        this.lease = new Lease(self, options, nanos);
        this.post = new Post(fabric, () -> members);
        this.nanos = nanos;
        this.options = options;
        this.started = nanos.getAsLong();
        this.own = own;
        this.cutOff = cutOff;
    }

    String self() {
        return self;
    }

    Post post() {
        return post;
    }

    boolean has(String run) {
        return members.contains(run);
    }

    /** The runs of the other members. */
    List<String> others() {
        return members.stream().filter(run -> !run.equals(self)).toList();
    }

    /** This node, and the members that it has heard from. */
    List<NodeStatus> nodes() {
        return Stream.concat(Stream.of(own.get()), statuses.values().stream().filter(node -> has(node.run())))
                .toList();
    }

    /** Whether it has had a majority. */
    boolean hasJoined() {
        return joined;
    }

    /** Whether it has one now. A node that has lost it does not get it back: others may have its groups. */
    boolean mayServe() {
        // In this order, so that a majority that comes in between is not taken for one that has gone.
        boolean had = joined;
        boolean held = lease.isHeld();
        if (held) {
            joined = true;
        } else if (had && !left) {
            cutOff.accept("it is cut off from the majority of cluster.nodes");
        }
        return held;
    }

    void beat() {
        if (!left) {
            mayServe();
            Message ping = new Message.Ping(own.get(), nanos.getAsLong(), options.nodes(), age());
            view.stream().filter(run -> !run.equals(self)).forEach(run -> post.urgently(run, ping));
        }
    }

    /** Asks a majority which runs may still be serving. */
    CompletableFuture<Set<String>> survey() {
        Survey survey = new Survey(nanos.getAsLong(), new CompletableFuture<>());
        surveys.add(survey);
        beat();
        conclude();
        return survey.alive();
    }

    synchronized void viewChanged(Set<String> installed) {
        view = Set.copyOf(installed);
        settle(lease.viewChanged(installed));
    }

    synchronized void farewell(String run) {
        settle(lease.surrendered(run));
    }

    void pinged(String run, Message.Ping ping) {
        if (left) {
            return;
        }
        long differences = Stream.concat(options.nodes().stream(), ping.nodes().stream())
                .filter(node -> options.nodes().contains(node) != ping.nodes().contains(node))
                .count();
        // Lists that differ by more could each have a majority of their own. The node that came later gives way.
        if (differences > 1) {
            if (ping.age() > age()) {
                cutOff.accept("cluster.nodes differs by more than one node from that of "
                        + ping.status().name());
            }
            return;
        }
        if (has(run) && statuses.put(run, ping.status()) == null) {
            LOG.info("Node {} is in the cluster", ping.status().name());
            if (differences > 0) {
                LOG.warn("Node {} has another cluster.nodes: {}", ping.status().name(), new TreeSet<>(ping.nodes()));
            }
        }
        post.urgently(run, new Message.Pong(lease.grant(run, ping.sent())));
    }

    void granted(String run, Lease.Grant grant) {
        // After a stall the lease has lapsed, and a late answer must not hide that.
        mayServe();
        lease.granted(grant);
        if (grant.verdict() == Lease.Verdict.EXPELLED && !left && (!joined || lease.mustYieldTo(run))) {
            cutOff.accept("node " + grant.name() + " has given this one up");
        }
        conclude();
    }

    /** Lets the others take over without waiting. */
    void leave() {
        left = true;
        post.toAll(new Message.Farewell());
    }

    private long age() {
        return nanos.getAsLong() - started;
    }

    private void settle(Set<String> now) {
        members = now;
        statuses.values().removeIf(node -> {
            if (!now.contains(node.run())) {
                LOG.warn("Node {} has left the cluster", node.name());
            }
            return !now.contains(node.run());
        });
    }

    private void conclude() {
        surveys.removeIf(survey -> {
            lease.alive(survey.since()).ifPresent(survey.alive()::complete);
            return survey.alive().isDone();
        });
    }
}
