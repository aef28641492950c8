package org.mcptt.provisioning;

import java.util.function.LongConsumer;

/** What the readers of one set of files tell its listener, kept within bounds. */
final class Reading {
    private static final int MAX_WARNINGS = 20;
    private static final double STEP = 0.002;

    private final ReadingListener listener;
    private double from;
    private double to = 1;
    private double told;
    private int warnings;

    Reading(ReadingListener listener) {
        this.listener = listener;
    }

    /** The next file makes up this span of the whole. */
    void open(int bytes, double start, double end) {
        from = start;
        to = end;
        told = Math.min(told, start);
        listener.opening(bytes);
    }

    /** Takes how far one pass over the file has come, of so many steps, where the pass is this span of its work. */
    LongConsumer pass(double start, double end, long steps) {
        return done -> {
            double fraction = from + (to - from) * (start + (end - start) * Math.min(done, steps) / Math.max(1, steps));
            if (fraction >= told + STEP) {
                told = fraction;
                listener.progress(fraction);
            }
        };
    }

    void warn(Place place, String text) {
        if (++warnings <= MAX_WARNINGS) {
            listener.warning(place.with(text));
        }
    }

    void finish() {
        if (warnings > MAX_WARNINGS) {
            listener.warning((warnings - MAX_WARNINGS) + " more warnings about documents");
        }
    }
}
