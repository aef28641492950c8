package org.mcptt.cluster;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mcptt.domain.store.Succession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes up the groups that fall to this node, and gives idle ones to the nodes that they fall to. A group changes hands by
 * a swap of its claim, and its state goes through the database. It has a thread of its own, and blocks.
 */
final class Steward {
    /** The groups of this node, as the steward changes them. */
    interface Estate {
        /** Reads the database, and returns what takes up a group from that. */
        Consumer<String> load();

        /** Completes with whether the group was idle, and is forgotten. */
        CompletionStage<Boolean> giveUp(String key);

        /** The groups that have a priority call. */
        Set<String> urgent();

        /** Makes a dead run's last writes, and bars any others. */
        void close(String run);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Steward.class);
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final int BATCH = 200;

    private final Set<String> keys;
    private final Claims claims;
    private final Membership membership;
    private final Owners owners;
    private final Succession store;
    private final Estate estate;
    private final Counter takenOver;

    Steward(
            Set<String> keys,
            Claims claims,
            Membership membership,
            Owners owners,
            Succession store,
            Estate estate,
            MeterRegistry metrics) {
        this.keys = keys;
        this.claims = claims;
        this.membership = membership;
        this.owners = owners;
        this.store = store;
        this.estate = estate;
        takenOver = Counter.builder("mcptt.cluster.takeovers")
                .description("Groups taken over from nodes that have gone")
                .register(metrics);
    }

    /** Returns whether every group that falls to this node has an owner. It throws if the database or a node is silent. */
    boolean takeUp(Placement placement) {
        Map<String, Optional<Claims.Claim>> wanted = new HashMap<>();
        for (String key : keys) {
            Optional<Claims.Claim> claim = claims.of(key);
            boolean falls = claim.map(Claims.Claim::run)
                    .filter(membership::has)
                    .orElseGet(() -> placement.of(key))
                    .equals(membership.self());
            if (falls && !owners.owned().contains(key)) {
                wanted.put(key, claim);
            }
        }
        if (wanted.isEmpty()) {
            return true;
        }
        // Read before the survey, so that a run which starts meanwhile is not taken for a dead one.
        Set<String> runs = store.openRuns();
        Set<String> alive = await(membership.survey());
        runs.stream().filter(run -> !alive.contains(run)).forEach(estate::close);
        boolean early = wanted.values()
                .removeIf(claim -> claim.map(Claims.Claim::run)
                        .filter(run -> !isOwn(run) && alive.contains(run))
                        .isPresent());
        if (!wanted.isEmpty()) {
            store.flush();
            claim(wanted);
        }
        return !early;
    }

    /** Whether it has taken up every group that is claimed in its name. */
    boolean isSettled() {
        return keys.stream()
                .allMatch(key -> owners.owned().contains(key)
                        || claims.runOf(key).filter(this::isOwn).isEmpty());
    }

    /** How many groups it has yet to give away. It goes by the claims, so one that is on its way still counts. */
    long misplaced(Placement placement) {
        return keys.stream()
                .filter(key -> claims.runOf(key).filter(this::isOwn).isPresent() && isMisplaced(key, placement))
                .count();
    }

    /** The claim stays, so a group that is made again under the same ID comes back here. */
    void forgetRemoved() {
        for (String key :
                owners.owned().stream().filter(key -> !keys.contains(key)).toList()) {
            owners.hold(key);
            if (estate.giveUp(key).toCompletableFuture().join()) {
                owners.letGo(key);
            } else {
                owners.open(key);
            }
        }
    }

    void giveAway(Placement placement) {
        List<String> misplaced = owners.owned().stream()
                .filter(key -> keys.contains(key) && isMisplaced(key, placement))
                .toList();
        for (List<String> batch : batches(misplaced)) {
            // With no database the next owner could not take them up.
            store.flush();
            batch.forEach(owners::hold);
            Map<String, CompletionStage<Boolean>> idle = new LinkedHashMap<>();
            batch.forEach(key -> idle.put(key, estate.giveUp(key)));
            // No time limit: a group whose answer was not awaited would be neither here nor gone.
            Map<Boolean, List<String>> byIdleness = batch.stream()
                    .collect(Collectors.partitioningBy(key -> Objects.requireNonNull(idle.get(key))
                            .toCompletableFuture()
                            .join()));
            Objects.requireNonNull(byIdleness.get(false)).forEach(owners::open);
            handOver(Objects.requireNonNull(byIdleness.get(true)), placement);
        }
    }

    /** If this fails the claims are still this node's, and it takes the groups up again. */
    private void handOver(List<String> idle, Placement placement) {
        try {
            if (!idle.isEmpty()) {
                store.flush();
                await(CompletableFuture.allOf(idle.stream()
                        .map(key -> claims.swap(key, claims.of(key), placement.of(key)))
                        .toArray(CompletableFuture<?>[]::new)));
            }
        } finally {
            idle.forEach(owners::letGo);
        }
    }

    private void claim(Map<String, Optional<Claims.Claim>> wanted) {
        Consumer<String> restore = estate.load();
        Set<String> urgent = estate.urgent();
        List<String> ordered = wanted.keySet().stream()
                .sorted(Comparator.comparing(key -> !urgent.contains(key)))
                .toList();
        int orphans = 0;
        for (List<String> batch : batches(ordered)) {
            Map<String, CompletableFuture<Boolean>> swaps = new LinkedHashMap<>();
            batch.forEach(key ->
                    swaps.put(key, claims.swap(key, Objects.requireNonNull(wanted.get(key)), membership.self())));
            for (Map.Entry<String, CompletableFuture<Boolean>> swap : swaps.entrySet()) {
                String key = swap.getKey();
                if (await(swap.getValue()) && membership.mayServe()) {
                    restore.accept(key);
                    owners.open(key);
                    if (!key.equals(Owners.ALIASES)
                            && Objects.requireNonNull(wanted.get(key))
                                    .filter(claim -> !isOwn(claim.run()))
                                    .isPresent()) {
                        takenOver.increment();
                        orphans++;
                    }
                }
            }
        }
        if (orphans > 0) {
            LOG.warn("This node has taken over {} groups from one that has gone", orphans);
        }
    }

    /** The functional aliases stay where they are: all nodes have a copy, and only their changes come here. */
    private boolean isMisplaced(String key, Placement placement) {
        return !key.equals(Owners.ALIASES) && !isOwn(placement.of(key));
    }

    private boolean isOwn(String run) {
        return run.equals(membership.self());
    }

    private static List<List<String>> batches(List<String> keys) {
        return IntStream.iterate(0, from -> from < keys.size(), from -> from + BATCH)
                .mapToObj(from -> keys.subList(from, Math.min(from + BATCH, keys.size())))
                .toList();
    }

    private static <T> T await(CompletableFuture<T> stage) {
        return stage.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).join();
    }
}
