package org.mcptt.domain.directory;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** An enum whose constants are written in lower case with hyphens, in files, in the API and in the store. */
public interface Keyword {
    String name();

    default String keyword() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Finds a constant by its keyword, in any case. */
    static <E extends Enum<E> & Keyword> Optional<E> find(Class<E> type, String keyword) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.keyword().equalsIgnoreCase(keyword))
                .findFirst();
    }
}
