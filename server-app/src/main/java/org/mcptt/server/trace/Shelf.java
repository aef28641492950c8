package org.mcptt.server.trace;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.server.trace.Trace.Tier;

/**
 * Finds traces by their names, and keeps them within their memory. Calls have three quarters of it, and each kind of
 * request a share of its own, so no flood of requests takes anything from a call. Only the tracer's thread changes it.
 */
final class Shelf {
    static final long MAX_TRACE_BYTES = 4 << 20;

    /** A call whose end was never heard of, as when its node has failed, counts as ended after this silence. */
    static final Duration STALE = Duration.ofHours(2);

    private static final int NAME_OVERHEAD_BYTES = 300;
    private static final int SHORT_BYTES = 64 << 10;
    private static final int URGENT_WORTH = 4;
    private static final List<Tier> CALLS_BY_WORTH =
            List.of(Tier.ENDED, Tier.RUNNING, Tier.ENDED_URGENT, Tier.RUNNING_URGENT);

    /**
     * What a name stands for.
     *
     * @param user whose radio is at the far end of the messages with this name
     * @param lent whether it is the dialog of a pre-established session, which outlasts the call
     */
    record Entry(Trace trace, @Nullable Identity user, boolean lent) {}

    /** The traces of one tier, the least recently used first. */
    private static final class Row {
        final Set<Trace> traces = new LinkedHashSet<>();
        long bytes;
    }

    private final long memoryBytes;
    private final long traceBytes;
    private final Map<String, Entry> byName = new ConcurrentHashMap<>();
    private final List<Row> rows =
            Stream.of(Tier.values()).map(tier -> new Row()).toList();
    private final AtomicLong total = new AtomicLong();

    /** The running calls whose traces can be shortened. */
    private final Set<Trace> lengthy = new HashSet<>();

    Shelf(long memoryBytes) {
        this.memoryBytes = memoryBytes;
        traceBytes = Math.min(memoryBytes / 16, MAX_TRACE_BYTES);
    }

    /** Any thread may ask. */
    long bytes() {
        return total.get();
    }

    /** Any thread may ask. */
    boolean namesCall(String name) {
        Entry entry = byName.get(name);
        return entry != null && entry.trace().isCall;
    }

    Optional<Entry> entry(String name) {
        Entry entry = byName.get(name);
        if (entry != null) {
            entry.trace().names.remove(name);
            entry.trace().names.add(name);
        }
        return Optional.ofNullable(entry);
    }

    Optional<Trace> find(String name) {
        return entry(name).map(Entry::trace);
    }

    /** A new one has to be {@link #put} away. */
    Trace findOrMake(String name) {
        return find(name).orElseGet(() -> {
            Trace made = new Trace(traceBytes);
            name(name, new Entry(made, null, false));
            return made;
        });
    }

    /** Takes the name from any trace that has it. A call that many pass through forgets those longest silent. */
    void name(String name, Entry entry) {
        unname(name);
        Trace trace = entry.trace();
        byName.put(name, entry);
        trace.names.add(name);
        trace.nameBytes += cost(name);
        if (trace.nameBytes > traceBytes / 2) {
            trace.names.stream()
                    .filter(old -> !old.equals(Names.id(String.valueOf(trace.call))))
                    .findFirst()
                    .ifPresent(this::unname);
            trace.truncated = true;
        }
    }

    void unname(String name) {
        Entry entry = byName.remove(name);
        if (entry != null) {
            entry.trace().names.remove(name);
            entry.trace().nameBytes -= cost(name);
        }
    }

    private static int cost(String name) {
        return NAME_OVERHEAD_BYTES + name.length();
    }

    /** Makes one trace of two, and returns it. Two calls are never joined: then the first is returned as it was. */
    Trace join(Trace first, Trace second) {
        if (first.equals(second) || (first.call != null && second.call != null)) {
            return first;
        }
        Trace kept = first.bytes() >= second.bytes() ? first : second;
        Trace other = kept.equals(first) ? second : first;
        kept.absorb(other);
        for (String name : List.copyOf(other.names)) {
            Entry entry = Objects.requireNonNull(byName.get(name));
            name(name, new Entry(kept, entry.user(), entry.lent()));
        }
        discard(other);
        return kept;
    }

    /** Notes what a trace has become, and makes room for it. That may cost the trace itself. */
    void put(Trace trace, Instant now) {
        trace.touched = now;
        Tier tier = shelve(trace);
        switch (tier) {
            case PENDING, STRANGE -> trim(tier, memoryBytes / 16);
            case REFUSED -> trim(tier, memoryBytes / 8);
            default -> trimCalls(now);
        }
    }

    void discard(Trace trace) {
        unshelve(trace);
        List.copyOf(trace.names).forEach(this::unname);
    }

    /** Messages have been lost, and any running call may have had some of them. */
    void truncateRunning() {
        Stream.of(Tier.RUNNING, Tier.RUNNING_URGENT)
                .flatMap(tier -> row(tier).traces.stream())
                .forEach(trace -> trace.truncated = true);
    }

    private void trimCalls(Instant now) {
        long room = memoryBytes / 4 * 3;
        if (callBytes() <= room) {
            return;
        }
        for (Tier tier : List.of(Tier.RUNNING, Tier.RUNNING_URGENT)) {
            while (!row(tier).traces.isEmpty()
                    && oldest(tier).touched.plus(STALE).isBefore(now)) {
                Trace stale = oldest(tier);
                stale.holds.clear();
                shelve(stale);
            }
        }
        shortenRunning(room / 2);
        // Or the emergencies of past months would leave no room for tonight's calls.
        trim(Tier.ENDED_URGENT, Math.max(room / 2, row(Tier.ENDED_URGENT).bytes - (callBytes() - room)));
        for (Tier tier : CALLS_BY_WORTH) {
            trim(tier, row(tier).bytes - (callBytes() - room));
        }
    }

    /** Or a few busy channels would take the room of all other calls, and of each other. */
    private void shortenRunning(long toBytes) {
        while (!lengthy.isEmpty() && row(Tier.RUNNING).bytes + row(Tier.RUNNING_URGENT).bytes > toBytes) {
            Trace longest = Collections.max(
                    lengthy,
                    Comparator.comparingLong(trace -> trace.messageBytes() / (trace.urgent ? URGENT_WORTH : 1)));
            longest.halve();
            shelve(longest);
        }
    }

    private long callBytes() {
        long sum = 0;
        for (Tier tier : CALLS_BY_WORTH) {
            sum += row(tier).bytes;
        }
        return sum;
    }

    private void trim(Tier tier, long toBytes) {
        while (row(tier).bytes > Math.max(0, toBytes)) {
            discard(oldest(tier));
        }
    }

    private Tier shelve(Trace trace) {
        if (trace.urgent && trace.shelvedIn == Tier.RUNNING) {
            trace.regainRoom();
        }
        unshelve(trace);
        Tier tier = trace.tier();
        trace.shelvedIn = tier;
        trace.shelvedBytes = trace.bytes();
        row(tier).traces.add(trace);
        row(tier).bytes += trace.shelvedBytes;
        total.addAndGet(trace.shelvedBytes);
        if (trace.isRunning() && trace.messageBytes() > SHORT_BYTES) {
            lengthy.add(trace);
        }
        return tier;
    }

    private void unshelve(Trace trace) {
        Tier tier = trace.shelvedIn;
        if (tier != null) {
            row(tier).traces.remove(trace);
            row(tier).bytes -= trace.shelvedBytes;
            total.addAndGet(-trace.shelvedBytes);
            trace.shelvedIn = null;
            lengthy.remove(trace);
        }
    }

    private Trace oldest(Tier tier) {
        return row(tier).traces.iterator().next();
    }

    @SuppressWarnings("EnumOrdinal") // the rows are made from the same values
    private Row row(Tier tier) {
        return rows.get(tier.ordinal());
    }
}
