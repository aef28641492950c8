package org.mcptt.participating.location;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.participating.location.LastLocation.Received;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.location.LocationReport;

/** The last location of each client, in memory. It outlasts a log-off, when it may be wanted most. Any thread may call. */
public final class LastLocations {
    /** 64*T1: for so long a repeated request can still arrive behind a later one. */
    private static final Duration REORDERING = Duration.ofSeconds(32);

    private final InstantSource clock;
    private final Duration retention;

    /** The latest last. */
    private final Map<Identity, List<LastLocation>> byUser = new ConcurrentHashMap<>();

    private volatile Consumer<LastLocation> onKept = last -> {};

    LastLocations(InstantSource clock, Duration retention) {
        this.clock = clock;
        this.retention = retention;
    }

    /** In no order. */
    public List<LastLocation> all() {
        return byUser.values().stream().flatMap(this::current).toList();
    }

    public List<LastLocation> of(Identity user) {
        return current(byUser.getOrDefault(user, List.of())).toList();
    }

    /** Frees what has passed its retention, which is not shown in any case. */
    public void forgetOld() {
        byUser.keySet()
                .forEach(user -> byUser.computeIfPresent(
                        user, (same, known) -> orNull(current(known).toList())));
    }

    public void forget(Identity user) {
        byUser.remove(user);
    }

    /** The listener hears of each report that this server keeps. */
    public void onKept(Consumer<LastLocation> listener) {
        onKept = listener;
    }

    /** Takes up a report that another node of the cluster has kept. Call it in the user's mailbox. */
    public void mirror(LastLocation last) {
        keep(last.user(), last.client(), last.latest(), kept -> {});
    }

    int size() {
        return byUser.values().stream().mapToInt(List::size).sum();
    }

    /** Returns false for a report that a later one has overtaken. Call it in the user's mailbox. */
    boolean keep(Identity user, @Nullable ClientId client, LocationReport report) {
        return keep(user, client, new Received(report, clock.instant()), onKept);
    }

    private boolean keep(Identity user, @Nullable ClientId client, Received received, Consumer<LastLocation> listener) {
        List<LastLocation> known = new ArrayList<>(of(user));
        Optional<LastLocation> before = known.stream()
                .filter(each -> Objects.equals(each.client(), client))
                .findFirst();
        if (before.filter(last -> hasOvertaken(last.latest(), received)).isPresent()) {
            return false;
        }
        before.ifPresent(known::remove);
        if (known.size() == Mcptt.MAX_CLIENTS) {
            known.remove(0);
        }
        known.add(new LastLocation(
                user,
                client,
                received,
                received.report().position() != null
                        ? received
                        : before.map(LastLocation::fix).orElse(null)));
        byUser.compute(user, (same, old) -> orNull(current(known).toList()));
        listener.accept(known.get(known.size() - 1));
        return true;
    }

    /** A radio's clock may be wrong or be set back, so its times count only this close together. */
    private static boolean hasOvertaken(Received kept, Received late) {
        Instant keptTime = kept.report().time();
        Instant lateTime = late.report().time();
        return keptTime != null
                && lateTime != null
                && lateTime.isBefore(keptTime)
                && lateTime.isAfter(keptTime.minus(REORDERING))
                && late.time().isBefore(kept.time().plus(REORDERING));
    }

    private Stream<LastLocation> current(List<LastLocation> known) {
        Instant limit = clock.instant().minus(retention);
        return known.stream()
                .filter(last -> last.latest().time().isAfter(limit))
                .map(last -> last.fix() == null || last.fix().time().isAfter(limit)
                        ? last
                        : new LastLocation(last.user(), last.client(), last.latest(), null));
    }

    private static @Nullable List<LastLocation> orNull(List<LastLocation> known) {
        return known.isEmpty() ? null : known;
    }
}
