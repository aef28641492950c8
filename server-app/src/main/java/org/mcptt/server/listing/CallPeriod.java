package org.mcptt.server.listing;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** The from and to of a query for calls. */
public record CallPeriod(@Nullable Instant from, @Nullable Instant to) {
    /** Reads query parameters; throws {@link MalformedException}. */
    public static CallPeriod of(@Nullable String from, @Nullable String to) {
        Instant first = time("from", from);
        Instant last = time("to", to);
        if (first != null && last != null && first.isAfter(last)) {
            throw new MalformedException("from must not be later than to");
        }
        return new CallPeriod(first, last);
    }

    private static @Nullable Instant time(String name, @Nullable String text) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        try {
            // An offset's plus that was not escaped arrives as a space.
            return text.contains(":")
                    ? OffsetDateTime.parse(text.replace(' ', '+')).toInstant()
                    : LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
        } catch (DateTimeParseException e) {
            throw new MalformedException(
                    name + " must be a time such as 2026-01-31T03:00:00Z, or a date such as 2026-01-31, not "
                            + Printable.of(text));
        }
    }
}
