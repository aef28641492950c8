package org.mcptt.settings;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what a mistyped name was meant to be. */
final class Spelling {
    private static final int MAX_EDITS = 2;

    private Spelling() {}

    static Optional<String> nearest(String typed, Stream<String> names) {
        return names.filter(name -> Math.abs(name.length() - typed.length()) <= MAX_EDITS)
                .filter(name -> edits(typed, name) <= Math.min(MAX_EDITS, name.length() / 3))
                .min(Comparator.comparingInt(name -> edits(typed, name)));
    }

    /** The Levenshtein distance, whatever the case. */
    private static int edits(String a, String b) {
        int[] above = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int[] row = new int[b.length() + 1];
            row[0] = i + 1;
            for (int j = 0; j < b.length(); j++) {
                int replace = above[j] + (a.regionMatches(true, i, b, j, 1) ? 0 : 1);
                row[j + 1] = Math.min(replace, Math.min(above[j + 1], row[j]) + 1);
            }
            above = row;
        }
        return above[b.length()];
    }
}
