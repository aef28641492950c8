package org.mcptt.media.detail;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.event.Event;
import org.mcptt.domain.runtime.Mailbox;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.protocol.Identity;

/** What happens on one call's floor and legs, in bounded memory. It is used on the call's loop, and so takes no lock. */
public final class CallJournal {
    static final int MAX_BURSTS = 500;
    /** Besides those that are in the call. */
    static final int MAX_LEFT = 1000;

    private final String id;
    private final int clockRate;
    private final Mailbox loop;
    private final InstantSource wallClock;
    private final Consumer<Event> out;
    private final Deque<Entry> bursts = new ArrayDeque<>();
    private final Set<LegJournal> legs = new LinkedHashSet<>();
    private final Deque<LegJournal> left = new ArrayDeque<>();
    private volatile @Nullable Identity group;

    /** A burst in the timeline. */
    static final class Entry {
        private CallDetail.Burst burst;

        Entry(CallDetail.Burst burst) {
            this.burst = burst;
        }

        CallDetail.Burst burst() {
            return burst;
        }

        /** Gives its length. */
        Duration end(Instant time, BurstEnd why) {
            burst = new CallDetail.Burst(burst.user(), burst.priority(), burst.started(), time, why);
            return Duration.between(burst.started(), time);
        }
    }

    /**
     * Makes an empty one.
     *
     * @param clockRate that of the codec's RTP timestamps
     * @param out takes the events, and must not block
     */
    public CallJournal(String id, int clockRate, Mailbox loop, InstantSource wallClock, Consumer<Event> out) {
        this.id = id;
        this.clockRate = Math.max(1, clockRate);
        this.loop = loop;
        this.wallClock = wallClock;
        this.out = out;
    }

    /** From any thread. */
    public void belongsTo(Identity owner) {
        group = owner;
    }

    /** The beginning of an event about the call. Any thread may ask. */
    public Event event(String kind) {
        return Event.of(kind).call(id).group(group);
    }

    /** Any thread may ask. */
    public Instant now() {
        return wallClock.instant();
    }

    public void publish(Event event) {
        out.accept(event);
    }

    public LegJournal join(Identity user, Instant time) {
        LegJournal leg = new LegJournal(this, user, time);
        legs.add(leg);
        return leg;
    }

    /** The time is on the clock of the packets' arrivals. */
    public CallDetail detail(List<CallDetail.Waiting> queue, long nowNs) {
        legs.forEach(leg -> leg.endIfSilent(nowNs));
        return new CallDetail(
                queue,
                bursts.stream().map(Entry::burst).toList(),
                legs.stream().map(LegJournal::figures).toList());
    }

    int clockRate() {
        return clockRate;
    }

    Mailbox loop() {
        return loop;
    }

    /** The oldest burst that has ended makes room. */
    Entry begin(Identity user, int priority) {
        for (Iterator<Entry> oldest = bursts.iterator(); bursts.size() >= MAX_BURSTS && oldest.hasNext(); ) {
            if (oldest.next().burst().ended() != null) {
                oldest.remove();
            }
        }
        Entry entry = new Entry(new CallDetail.Burst(user, priority, now(), null, null));
        bursts.add(entry);
        return entry;
    }

    void left(LegJournal leg) {
        left.add(leg);
        if (left.size() > MAX_LEFT) {
            legs.remove(left.remove());
        }
    }
}
