package org.mcptt.sip.transport;

import java.util.List;
import java.util.stream.IntStream;
import org.mcptt.domain.runtime.Mailboxes;

/** Shares Call-IDs out among a few lanes. */
public final class Lanes implements AutoCloseable {
    private final List<Lane> lanes;

    public Lanes(Mailboxes mailboxes, Tally tally) {
        int count = Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors()));
        lanes = IntStream.range(0, count)
                .mapToObj(index -> new Lane("mcptt-sip-lane" + index, mailboxes, tally))
                .toList();
    }

    public Lane of(String callId) {
        return lanes.get(Math.floorMod(callId.hashCode(), lanes.size()));
    }

    public List<Lane> all() {
        return lanes;
    }

    public int timers() {
        return lanes.stream().mapToInt(Lane::timers).sum();
    }

    @Override
    public void close() {
        lanes.forEach(Lane::close);
    }
}
