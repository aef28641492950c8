package org.mcptt.persistence;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;

/** Values in the form that both H2 and PostgreSQL keep unchanged. */
final class Columns {
    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");
    private static final char REPLACEMENT = 0xfffd;

    private Columns() {}

    /** PostgreSQL refuses a zero character, which a peer's reason phrase may hold. */
    static String text(String text) {
        return text.replace('\0', REPLACEMENT);
    }

    static @Nullable String textOrNull(@Nullable String text) {
        return text == null ? null : text(text);
    }

    static Instant time(Instant time) {
        if (time.isBefore(EARLIEST)) {
            return EARLIEST;
        }
        return time.isAfter(LATEST) ? LATEST : time.truncatedTo(ChronoUnit.MICROS);
    }

    static @Nullable Instant timeOrNull(@Nullable Instant time) {
        return time == null ? null : time(time);
    }

    static @Nullable Integer nullable(OptionalInt number) {
        return number.isPresent() ? Integer.valueOf(number.getAsInt()) : null;
    }

    static OptionalInt optional(@Nullable Integer number) {
        return number == null ? OptionalInt.empty() : OptionalInt.of(number);
    }

    static String words(Set<? extends Keyword> keywords) {
        return keywords.stream().map(Keyword::keyword).sorted().collect(Collectors.joining(" "));
    }

    static Stream<String> split(String words) {
        return words.isEmpty() ? Stream.empty() : Arrays.stream(words.split(" "));
    }

    static <E extends Enum<E> & Keyword> Set<E> keywords(Class<E> type, String words) {
        return split(words).map(word -> keyword(type, word)).collect(Collectors.toSet());
    }

    static <E extends Enum<E> & Keyword> E keyword(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
