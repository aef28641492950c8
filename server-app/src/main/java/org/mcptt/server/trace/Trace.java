package org.mcptt.server.trace;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/** The messages of one call, or of one request that is no part of a call. Only the tracer's thread changes it. */
final class Trace {
    /** Which traces compete for room. */
    enum Tier {
        /** A request with no final response yet, or a REFER whose call has not begun. */
        PENDING,
        /** A refused request of no known user. */
        STRANGE,
        REFUSED,
        ENDED,
        ENDED_URGENT,
        RUNNING,
        RUNNING_URGENT
    }

    private static final int OVERHEAD_BYTES = 1000;

    /** The least recently used first. */
    final Set<String> names = new LinkedHashSet<>();

    /** What keeps the call running: its controlling function, and each session identity that clients hold. */
    final Set<String> holds = new HashSet<>();

    /** The controlling function's ID of the call. */
    @Nullable
    String call;

    /** Given at the first refusal, while there is no call. */
    @Nullable
    String ownId;

    @Nullable
    Identity group;

    /** True without an ID too, where the call is another server's. */
    volatile boolean isCall;

    boolean urgent;
    boolean truncated;

    /** A REFER's 200 is not its end. */
    boolean carried;

    /** Whether the request has had a final failure. */
    boolean failed;

    /** Whether the same user was already asking for such a call, so that only its answer can tell which call it has begun. */
    boolean rivalled;

    /** The name of the request that was last refused. */
    @Nullable
    String refused;

    boolean ofKnownUser;
    Instant touched = Instant.EPOCH;

    /** Where the shelf has it, and with what size. */
    @Nullable
    Tier shelvedIn;

    long shelvedBytes;
    long nameBytes;

    private final long limitBytes;
    private long halfLimit;
    private final List<Kept> start = new ArrayList<>();
    private final Deque<Kept> latest = new ArrayDeque<>();
    private long startBytes;
    private long latestBytes;

    Trace(long limitBytes) {
        this.limitBytes = limitBytes;
        halfLimit = limitBytes / 2;
    }

    /** Half of the limit is for the first messages, and the rest for the latest. */
    void add(Kept message) {
        if (message.cost() > halfLimit) {
            truncated = true;
        } else if (latest.isEmpty() && startBytes + message.cost() <= halfLimit) {
            start.add(message);
            startBytes += message.cost();
        } else {
            latest.add(message);
            latestBytes += message.cost();
            while (latestBytes > halfLimit) {
                latestBytes -= latest.remove().cost();
                truncated = true;
            }
        }
    }

    /** Keeps half as many bytes of messages as it has now, and no more until {@link #regainRoom}. */
    void halve() {
        halfLimit = messageBytes() / 4;
        truncated = true;
        List<Kept> all = messages();
        start.clear();
        latest.clear();
        startBytes = 0;
        latestBytes = 0;
        all.forEach(this::add);
    }

    void regainRoom() {
        halfLimit = limitBytes / 2;
    }

    long messageBytes() {
        return startBytes + latestBytes;
    }

    boolean isRunning() {
        return isCall && !holds.isEmpty();
    }

    /** Takes over all that another has, but its names. */
    void absorb(Trace other) {
        other.messages().forEach(this::add);
        holds.addAll(other.holds);
        call = call == null ? other.call : call;
        ownId = ownId == null ? other.ownId : ownId;
        group = group == null ? other.group : group;
        if (other.isCall) {
            isCall = true;
        }
        urgent |= other.urgent;
        truncated |= other.truncated;
        carried |= other.carried;
    }

    /** In no order. */
    List<Kept> messages() {
        return Stream.concat(start.stream(), latest.stream()).toList();
    }

    long bytes() {
        return OVERHEAD_BYTES + messageBytes() + nameBytes;
    }

    Tier tier() {
        if (!isCall) {
            if (refused == null) {
                return Tier.PENDING;
            }
            return ofKnownUser ? Tier.REFUSED : Tier.STRANGE;
        }
        if (holds.isEmpty()) {
            return urgent ? Tier.ENDED_URGENT : Tier.ENDED;
        }
        return urgent ? Tier.RUNNING_URGENT : Tier.RUNNING;
    }
}
