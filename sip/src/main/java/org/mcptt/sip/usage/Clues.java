package org.mcptt.sip.usage;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** Holds the one who hears each {@link Clue}. */
final class Clues {
    static final Predicate<Clue> NOBODY = clue -> false;
    static final AtomicReference<Predicate<Clue>> LISTENER = new AtomicReference<>(NOBODY);

    private Clues() {}
}
