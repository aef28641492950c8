package org.mcptt.server.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;

/** The words that an entry must all have, in any letter case, and with or without accents. */
public record Search(List<String> words) {
    public static final Search ALL = new Search(List.of());
    private static final int MAX_LENGTH = 500;
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern MARKS = Pattern.compile("\\p{M}+");

    /** Reads a query parameter; throws {@link MalformedException}. */
    public static Search of(@Nullable String text) {
        if (text == null) {
            return ALL;
        }
        if (text.length() > MAX_LENGTH) {
            throw new MalformedException("q has more than " + MAX_LENGTH + " characters");
        }
        return new Search(SPACES.splitAsStream(folded(text))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList());
    }

    boolean finds(Identity id, String name, String organisation) {
        return words.isEmpty() || words.stream().allMatch(folded(id + " " + name + " " + organisation)::contains);
    }

    private static String folded(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        // Most text is ASCII, and only then is its UTF-8 no longer than itself.
        return lower.getBytes(UTF_8).length == lower.length()
                ? lower
                : MARKS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFKD))
                        .replaceAll("");
    }
}
