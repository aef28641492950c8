package org.mcptt.protocol.location;

import org.jspecify.annotations.Nullable;

/**
 * One of the TriggeringCriteria.
 *
 * @param id TriggerId, by which a report says what caused it
 * @param value the cell, network or area code, the seconds or the metres; absent for a kind that has none
 * @param area only for entering and leaving a geographical area
 */
public record Trigger(
        TriggerKind kind,
        String id,
        @Nullable String value,
        @Nullable GeographicalArea area) {
    public Trigger {
        LocationInfo.require(
                !id.isBlank() && LocationInfo.isId(id),
                "needs a TriggerId of 1 to " + LocationInfo.MAX_ID_LENGTH + " characters");
        Format format = kind.format;
        if (format == null) {
            LocationInfo.require(value == null, "takes no value");
        } else {
            LocationInfo.require(value != null && format.allows(value), "must be " + format.expected());
        }
        LocationInfo.require(
                kind.hasArea() == (area != null), kind.hasArea() ? "has no GeographicalArea" : "takes no area");
    }

    public static Trigger on(TriggerKind kind, String id) {
        return new Trigger(kind, id, null, null);
    }

    public static Trigger on(TriggerKind kind, String id, long value) {
        return new Trigger(kind, id, String.valueOf(value), null);
    }
}
