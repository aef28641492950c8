package org.mcptt.provisioning;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.Printable;

/** The words allowed in one place. Case, width, hyphens, underscores and spaces do not matter. */
final class Vocabulary<T> {
    private static final int MAX_LISTED = 20;
    private static final int MAX_TYPING_ERRORS = 2;

    private final String what;
    private final List<String> words;
    private final Map<String, T> meanings = new HashMap<>();

    private Vocabulary(String what, List<T> values, Function<T, String> word) {
        this.what = what;
        this.words = values.stream().map(word).toList();
        values.forEach(value -> {
            meanings.put(word.apply(value), value);
            meanings.put(fold(word.apply(value)), value);
        });
    }

    static Vocabulary<String> of(String what, String... words) {
        return new Vocabulary<>(what, List.of(words), Function.identity());
    }

    static <K extends Keyword> Vocabulary<K> ofKeywords(String what, K[] values) {
        return new Vocabulary<>(what, List.of(values), Keyword::keyword);
    }

    Optional<T> find(String word) {
        return Optional.ofNullable(meanings.get(word)).or(() -> Optional.ofNullable(meanings.get(fold(word))));
    }

    boolean isCoveredBy(List<String> typed) {
        return typed.stream().flatMap(word -> find(word).stream()).distinct().count() == words.size();
    }

    T get(Place place, String word) {
        return find(word).orElseThrow(() -> place.error("unknown " + what + " " + Place.quote(word) + hint(word)));
    }

    private String hint(String word) {
        String typed = fold(Printable.of(word));
        return words.stream()
                .filter(known -> distance(typed, fold(known)) <= Math.min(MAX_TYPING_ERRORS, known.length() / 2))
                .min(Comparator.comparingInt(known -> distance(typed, fold(known))))
                .map(known -> "; did you mean " + Place.quote(known) + "?")
                .orElse(words.size() <= MAX_LISTED ? "; expected one of: " + String.join(", ", words) : "");
    }

    private static String fold(String word) {
        // East Asian keyboards give full-width letters. Normalising long text can take quadratic time.
        String plain = word.length() > Limits.NAME_LENGTH ? word : Normalizer.normalize(word, Normalizer.Form.NFKC);
        return Values.trim(plain)
                .toLowerCase(Locale.ROOT)
                .replace("-", "")
                .replace("_", "")
                .replace(" ", "")
                .replace("organization", "organisation");
    }

    /** The Levenshtein distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
