package org.mcptt.server.alarm;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts what a condition has found into the detail of an alarm. */
final class Findings {
    private static final int MAX_NAMED = 5;

    private Findings() {}

    /** One sentence for each of the first few, or nothing if there are none. */
    static Optional<String> of(Stream<String> sentences) {
        List<String> all = sentences.distinct().toList();
        String named = all.stream().limit(MAX_NAMED).collect(Collectors.joining(" "));
        return all.isEmpty()
                ? Optional.empty()
                : Optional.of(all.size() > MAX_NAMED ? named + " And " + (all.size() - MAX_NAMED) + " more." : named);
    }

    static String expiry(Instant end, Instant now) {
        return (now.isAfter(end) ? "expired at " : "expires at ") + end;
    }
}
