package org.mcptt.media.detail;

import java.util.BitSet;

/**
 * Loss and interarrival jitter of what one client sends (RFC 3550 A.1, A.3, A.8). Taking a packet allocates nothing.
 *
 * <p>It departs from the appendix where that would mislead. A sender is known by its address, so none is on probation.
 * A duplicate does not make up for a loss. The figures carry over a new SSRC and a new numbering.
 */
final class RtpReception {
    private static final int MAX_DROPOUT = 3000;
    private static final int MAX_MISORDER = 100;
    private static final int SEQUENCE_MASK = 0xFFFF;
    /** A power of two above {@link #MAX_MISORDER}. */
    private static final int WINDOW = 128;
    /** A change in transit time beyond this is a timestamp that has jumped, or has stood still through a pause. */
    private static final double LONGEST_DEVIATION_MS = 1000;

    private static final int JITTER_GAIN = 16;
    private static final int NONE = -1;

    private final int clockRate;
    /** Which of the latest numbers have come, each at its remainder by the window. */
    private final BitSet seen = new BitSet(WINDOW);

    private long received;
    private long expected;
    private long ssrc = NONE;
    /** The highest number of the present run, and how many numbers the run spans. */
    private int highest;

    private long span;
    /** The number that would show a jump to be a new numbering. */
    private int afterJump = NONE;

    private boolean paused;

    private boolean timed;
    private long lastArrivalNs;
    private long lastTimestamp;
    private double jitterMs;

    RtpReception(int clockRate) {
        this.clockRate = clockRate;
    }

    /** A talk burst is about to begin, for which a client may number and stamp its packets afresh. */
    void pause() {
        paused = true;
        timed = false;
    }

    void voice(long source, int sequence, long timestamp, boolean marker, long arrivalNs) {
        int ahead = (sequence - highest) & SEQUENCE_MASK;
        if (paused && source == ssrc && !marker && isStraggler(sequence, timestamp, arrivalNs)) {
            count(sequence);
            return;
        }
        if (source != ssrc || (paused && (ahead == 0 || ahead > MAX_MISORDER))) {
            restart(source, sequence);
        } else if (ahead >= MAX_DROPOUT && ahead <= SEQUENCE_MASK + 1 - MAX_MISORDER) {
            jump(sequence);
            return;
        } else if (!count(sequence)) {
            return;
        }
        paused = false;
        // The marker is on the first packet after a silence (RFC 3551 4.1).
        if (timed && !marker) {
            double spacingMs = 1000.0 * (int) (timestamp - lastTimestamp) / clockRate;
            double deviationMs = Math.abs((arrivalNs - lastArrivalNs) / 1e6 - spacingMs);
            if (deviationMs <= LONGEST_DEVIATION_MS) {
                jitterMs += (deviationMs - jitterMs) / JITTER_GAIN;
            }
        }
        timed = true;
        lastArrivalNs = arrivalNs;
        lastTimestamp = timestamp;
    }

    /** A keep-alive or a telephone event. It may take a number from the voice, which is then not lost. */
    void other(long source, int sequence) {
        if (source == ssrc && Math.abs((short) (sequence - highest)) < MAX_MISORDER) {
            count(sequence);
        }
    }

    long received() {
        return received;
    }

    long lost() {
        return expected - received;
    }

    double jitterMs() {
        return jitterMs;
    }

    /** Whether a packet that follows a grant is still of the burst before. */
    private boolean isStraggler(int sequence, long timestamp, long arrivalNs) {
        double behindMs = 1000.0 * (int) (lastTimestamp - timestamp) / clockRate;
        return ((highest - sequence) & SEQUENCE_MASK) < MAX_MISORDER
                && behindMs >= 0
                && behindMs + (arrivalNs - lastArrivalNs) / 1e6 <= LONGEST_DEVIATION_MS;
    }

    /** One stray number means nothing. Two in a row begin a new run. */
    private void jump(int sequence) {
        if (sequence == afterJump) {
            restart(ssrc, (sequence - 1) & SEQUENCE_MASK);
            count(sequence);
        } else {
            afterJump = (sequence + 1) & SEQUENCE_MASK;
        }
    }

    private void restart(long source, int sequence) {
        ssrc = source;
        highest = (sequence - 1) & SEQUENCE_MASK;
        span = 0;
        afterJump = NONE;
        timed = false;
        seen.clear();
        count(sequence);
    }

    /** Takes a number that belongs to the run; false for a duplicate. */
    private boolean count(int sequence) {
        int ahead = (short) (sequence - highest);
        for (int step = 1; step <= Math.min(ahead, WINDOW); step++) {
            seen.clear((highest + step) % WINDOW);
        }
        if (seen.get(sequence % WINDOW)) {
            return false;
        }
        // A late packet may be from before the first that came.
        long wider = ahead > 0 ? ahead : Math.max(0, 1L - ahead - span);
        highest = ahead > 0 ? sequence : highest;
        span += wider;
        expected += wider;
        received++;
        seen.set(sequence % WINDOW);
        return true;
    }
}
