package org.mcptt.cluster;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mcptt.controlling.ControllingServer;
import org.mcptt.controlling.GroupOwner;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.session.Homes;
import org.mcptt.domain.session.ParticipatingFunction;
import org.mcptt.domain.store.Affiliation;
import org.mcptt.domain.store.Succession;
import org.mcptt.participating.ParticipatingServer;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The two functions of this server, as one node among equals. */
public final class Node {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);

    /** How often the groups are looked over when nothing has changed, for those that have fallen idle. */
    private static final Duration ROUND = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final ControllingServer controlling;
    private final ParticipatingServer participating;
    private final Succession store;
    private final Set<String> keys = ConcurrentHashMap.newKeySet();
    private final AtomicLong digest = new AtomicLong();
    private final Owners owners;
    private final Steward steward;
    private final GroupOwner groups;
    private final AtomicBoolean claimed = new AtomicBoolean();
    private volatile NodeStatus.State state = NodeStatus.State.STARTING;
    private volatile boolean retired;

    /** The state in which the groups were last looked over. */
    private volatile NodeStatus.State tendedIn = state;

    private Set<?> lastSeen = Set.of();
    private long nextRound = System.nanoTime();
    private boolean troubled;

    Node(
            Cluster cluster,
            ControllingServer controlling,
            ParticipatingServer participating,
            Homes homes,
            Cluster.Stores stores,
            MeterRegistry metrics) {
        this.cluster = cluster;
        this.controlling = controlling;
        this.participating = participating;
        this.store = stores.succession();
        homes.directory().groups().stream().map(Group::id).filter(homes::owns).forEach(this::add);
        keys.add(Owners.ALIASES);
        digest.addAndGet(Placement.digest(Owners.ALIASES));
        Membership membership = cluster.membership;
        owners = new Owners(
                cluster.claims,
                membership,
                cluster.links,
                new Local(controlling, participating, this::isSettled),
                System::nanoTime);
        steward = new Steward(
                keys,
                cluster.claims,
                membership,
                owners,
                store,
                new StoredEstate(controlling.groups(), stores, homes.directory(), cluster.mirror, cluster.legacies),
                metrics);
        groups = new ClusterGroups(controlling, keys, owners, membership, cluster.mirror);
        cluster.claims.map().listen((key, own) -> claimed.set(true));
        controlling.readAffiliationsFrom(groups);
        controlling.running().onPriorityCall(cluster.legacies::priorityCall);
        participating.preEstablished().onHeld(cluster.whereabouts::sessionHere);
        participating.locations().onKept(last -> membership.post().toAll(new Message.Located(last)));
        gauge(metrics, "nodes", "Nodes in the cluster, this one included", () -> nodes().size());
        gauge(metrics, "groups", "Groups that this node owns", this::groupsOwned);
        gauge(metrics, "misplaced", "Groups that go to another node once they are idle", this::groupsMisplaced);
        gauge(metrics, "waiting", "Requests that wait for their group to have an owner", owners::waiting);
        gauge(
                metrics,
                "links",
                "Legs, subscriptions and requests between this node and others",
                cluster.links::running);
    }

    private static void gauge(MeterRegistry metrics, String name, String description, Supplier<Number> value) {
        Gauge.builder("mcptt.cluster." + name, value).description(description).register(metrics);
    }

    /** The controlling function of the cluster. */
    public GroupOwner groups() {
        return groups;
    }

    /** The participating function of the cluster. */
    public ParticipatingFunction users() {
        return new ClusterUsers(participating, cluster.whereabouts, owners);
    }

    /** Puts the reports of affiliations, which every node needs, in front of a participating function. */
    public ParticipatingFunction reporting(ParticipatingFunction users) {
        return new ReportingUsers(users, cluster.mirror);
    }

    /** Takes up what other nodes have changed since these were loaded. Call it once both functions have started. */
    public void follow(List<Affiliation> stored, ParticipatingFunction users) {
        cluster.mirror.start(stored, users);
        cluster.stores().follow(controlling, participating);
    }

    /** The cluster has a new group. Call it before the directory has that, or it would be served with no owner. */
    public void add(Identity group) {
        if (keys.add(group.toString())) {
            digest.addAndGet(Placement.digest(group.toString()));
            claimed.set(true);
        }
    }

    /** Call it once the directory no longer has the group. */
    public void remove(Identity group) {
        if (keys.remove(group.toString())) {
            digest.addAndGet(-Placement.digest(group.toString()));
            claimed.set(true);
        }
    }

    /** They may have logged on at another node before this one had them, and word of that was then passed over. */
    public void usersAdded(Set<Identity> users) {
        if (!users.isEmpty()) {
            cluster.stores().repeatClientsOf(users);
            cluster.mirror.repeat(users);
        }
    }

    /** Whether this node makes the changes of functional aliases. */
    public boolean ownsAliases() {
        return owners.owned().contains(Owners.ALIASES);
    }

    /** Takes groups from now on. Call it once SIP can be sent. */
    public void serve() {
        become(NodeStatus.State.READY);
    }

    /** Gives each group away as soon as it is idle, if another node can take it. */
    public void drain() {
        become(NodeStatus.State.DRAINING);
    }

    /** Whether it has yet to act on the news that it drains. */
    public boolean isHandingOver() {
        return tendedIn != state;
    }

    /** On whichever node. */
    public boolean hasPriorityCall(Identity group) {
        return cluster.legacies.priorityCall(group).isPresent();
    }

    /** Takes up no more groups. */
    public void retire() {
        retired = true;
    }

    /** This node first. */
    public List<NodeStatus> nodes() {
        return cluster.membership.nodes();
    }

    /** Absent while the group has none. This node names itself only while it serves the group. */
    public Optional<NodeStatus> ownerOf(Identity group) {
        String self = cluster.membership.self();
        Optional<String> owner = owners.owned().contains(group.toString())
                ? Optional.of(self).filter(run -> cluster.membership.mayServe())
                : owners.ownerOf(group.toString()).filter(run -> !run.equals(self));
        return nodes().stream()
                .filter(node -> owner.equals(Optional.of(node.run())))
                .findFirst();
    }

    NodeStatus status(ClusterOptions options) {
        return new NodeStatus(
                cluster.membership.self(),
                options.name(),
                options.sip(),
                state,
                digest.get(),
                store.healthy(),
                groupsOwned());
    }

    void take(Errand errand) {
        owners.send(errand);
    }

    void located(LastLocation location) {
        if (state != NodeStatus.State.STARTING) {
            participating.mirror(location);
        }
    }

    void sweep() {
        cluster.links.sweep(cluster.membership::has);
        owners.review();
    }

    /** One thread calls it, often. It looks over the groups when a claim or a node has changed. */
    void tend() {
        List<NodeStatus> nodes = nodes();
        Set<?> seen = nodes.stream()
                .map(node -> List.of(node.run(), node.state(), node.storeUp()))
                .collect(Collectors.toSet());
        boolean due = claimed.getAndSet(false) || !seen.equals(lastSeen) || System.nanoTime() - nextRound >= 0;
        if (!due || state == NodeStatus.State.STARTING || retired) {
            return;
        }
        lastSeen = seen;
        nextRound = System.nanoTime();
        try {
            Placement placement = new Placement(nodes.get(0), nodes);
            steward.forgetRemoved();
            if (steward.takeUp(placement)) {
                owners.review();
                if (store.healthy()) {
                    steward.giveAway(placement);
                }
                nextRound = System.nanoTime() + ROUND.toNanos();
            }
            troubled = false;
        } catch (RuntimeException e) {
            if (!troubled && !retired) {
                LOG.error("Groups cannot change hands for now: {}", Printable.of(String.valueOf(e)));
            }
            troubled = true;
        }
        tendedIn = nodes.get(0).state();
    }

    private boolean isSettled() {
        return steward.isSettled();
    }

    private int groupsOwned() {
        return owners.owned().size() - (owners.owned().contains(Owners.ALIASES) ? 1 : 0);
    }

    private long groupsMisplaced() {
        List<NodeStatus> nodes = nodes();
        return steward.misplaced(new Placement(nodes.get(0), nodes));
    }

    private void become(NodeStatus.State next) {
        state = next;
        cluster.membership.beat();
    }
}
