package org.mcptt.server.listing;

import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/**
 * Which part of a list is wanted.
 *
 * @param after the cursor of the page before; absent for the first
 */
public record PageRequest(int limit, @Nullable String after) {
    static final int DEFAULT_LIMIT = 100;
    static final int MAX_LIMIT = 1000;

    /** Reads query parameters; throws {@link MalformedException}. A limit above the greatest is lowered to it. */
    public static PageRequest of(@Nullable String limit, @Nullable String after) {
        String cursor = after == null || after.isEmpty() ? null : after;
        if (limit == null || limit.isEmpty()) {
            return new PageRequest(DEFAULT_LIMIT, cursor);
        }
        if (!limit.matches("\\d{1,18}") || Long.parseLong(limit) == 0) {
            throw new MalformedException("limit must be a whole number above 0, not " + Printable.of(limit));
        }
        return new PageRequest((int) Math.min(Long.parseLong(limit), MAX_LIMIT), cursor);
    }

    public MalformedException badCursor() {
        return new MalformedException("after is not a cursor of this list: " + Printable.of(String.valueOf(after)));
    }
}
