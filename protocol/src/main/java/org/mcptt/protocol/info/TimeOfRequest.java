package org.mcptt.protocol.info;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** An xs:dateTime, kept as it was written: F.1.3 gives it no time zone, so it cannot be made an instant. */
public record TimeOfRequest(String text) {
    public TimeOfRequest {
        requireDateTime(text);
    }

    static void requireDateTime(String text) {
        try {
            DateTimeFormatter.ISO_DATE_TIME.parse(text);
        } catch (DateTimeParseException e) {
            throw malformed(text);
        }
        // ISO 8601 has further forms, which xs:dateTime lacks.
        if (!text.matches(
                "(?!0000)\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-](0\\d|1[0-3]):\\d\\d|[+-]14:00)?")) {
            throw malformed(text);
        }
    }

    private static MalformedException malformed(String text) {
        return new MalformedException("not of the form YYYY-MM-DDThh:mm:ss: " + Printable.of(text));
    }

    @Override
    public String toString() {
        return text;
    }
}
