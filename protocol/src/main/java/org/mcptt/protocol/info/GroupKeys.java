package org.mcptt.protocol.info;

import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;

/** Group key transport payloads (TS 24.481 7.4), unopened. Those of a temporary group come last, as in the schema. */
public record GroupKeys(List<Payload> payloads) {
    /**
     * One GKTP element.
     *
     * @param hex a MIKEY message
     * @param activationTime an xs:dateTime, as it was written
     * @param temporaryGroup absent for a key of the group itself
     */
    public record Payload(
            String id,
            String hex,
            @Nullable String activationTime,
            @Nullable Identity temporaryGroup) {
        public Payload {
            if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
                throw new MalformedException("a GKTP is not pairs of hexadecimal digits");
            }
            hex = hex.toUpperCase(Locale.ROOT);
            if (activationTime != null) {
                TimeOfRequest.requireDateTime(activationTime);
            }
        }
    }

    public GroupKeys {
        payloads = payloads.stream()
                .sorted(Comparator.comparing(Payload::temporaryGroup, Comparator.nullsFirst(Comparator.naturalOrder())))
                .toList();
    }

    /** Leaves out the payloads, so that they reach no log. */
    @Override
    public String toString() {
        return payloads.size() + " GKTP";
    }
}
