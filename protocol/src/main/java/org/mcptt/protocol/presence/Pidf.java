package org.mcptt.protocol.presence;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.xml.XmlCodec;

/** The values that affiliation and functional alias documents write alike. */
public final class Pidf {
    public static final String NAMESPACE = "urn:ietf:params:xml:ns:pidf";

    private Pidf() {}

    /** RFC 3863 lets the entity be a pres: URI. */
    public static Identity entity(@Nullable String text) {
        return Identity.of(XmlCodec.required(text, "the PIDF entity").strip().replaceFirst("(?i)^pres:", "sip:"));
    }

    public static String tupleId(@Nullable String text) {
        return XmlCodec.required(text, "the id of a PIDF tuple").strip();
    }

    public static @Nullable String publicationId(@Nullable String text) {
        return text == null ? null : Printable.of(text.strip());
    }

    /** One that is unknown counts as absent. */
    public static <E extends Enum<E>> @Nullable E status(Class<E> type, @Nullable String text) {
        return Arrays.stream(type.getEnumConstants())
                .filter(status -> text != null && text.strip().equalsIgnoreCase(text(status)))
                .findFirst()
                .orElse(null);
    }

    /** The attribute only informs, so one without a time zone, or unreadable, counts as absent. */
    public static @Nullable Instant expires(@Nullable String text) {
        try {
            return text == null ? null : OffsetDateTime.parse(text.strip()).toInstant();
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    public static @Nullable String text(@Nullable Enum<?> status) {
        return status == null ? null : status.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static @Nullable String text(@Nullable Instant expires) {
        return expires == null ? null : expires.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
