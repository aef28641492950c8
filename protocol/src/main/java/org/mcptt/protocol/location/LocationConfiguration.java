package org.mcptt.protocol.location;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/**
 * The Configuration of a location-info body: what a client reports, and when (TS 24.379 F.3).
 *
 * @param triggers TriggeringCriteria, which are kept in the order of the schema
 * @param emergencyTriggers EmergencyTriggeringCriteria; empty for none
 */
public record LocationConfiguration(
        Scope scope,
        @Nullable RequestedLocation nonEmergency,
        @Nullable RequestedLocation emergency,
        List<Trigger> triggers,
        List<Trigger> emergencyTriggers) {
    /** With this many in each list, the largest Configuration is still well within a SIP message. */
    static final int MAX_TRIGGERS = 64;

    /** ConfigScope: whether it replaces what the client has, or adds to it. */
    public enum Scope {
        FULL,
        UPDATE
    }

    public LocationConfiguration {
        triggers = ordered(triggers);
        emergencyTriggers = ordered(emergencyTriggers);
    }

    static List<Trigger> ordered(List<Trigger> triggers) {
        LocationInfo.require(triggers.size() <= MAX_TRIGGERS, "there are more than " + MAX_TRIGGERS + " triggers");
        Set<String> ids = new HashSet<>();
        Set<TriggerKind> kinds = EnumSet.noneOf(TriggerKind.class);
        for (Trigger trigger : triggers) {
            TriggerKind kind = trigger.kind();
            LocationInfo.require(ids.add(trigger.id()), "two triggers have the TriggerId " + trigger.id());
            LocationInfo.require(kinds.add(kind) || kind.place.repeats(), "there can be only one " + kind.element);
        }
        return triggers.stream().sorted(Comparator.comparing(Trigger::kind)).toList();
    }

    /** For a client, which ignores unknown elements; the server never reads one. Throws {@link MalformedException}. */
    public static Optional<LocationConfiguration> in(Bodies bodies) {
        return LocationInfo.first(bodies, "Configuration").map(new ConfigurationReader(false)::read);
    }

    /** For an operator's file, in which an unknown element is a typing error. Throws {@link MalformedException}. */
    public static LocationConfiguration parseStrictly(byte[] document) {
        return new ConfigurationReader(true).document(LocationInfo.read(document));
    }

    /** What a client has after an Update: a trigger replaces one with its TriggerId, or of its kind if there can be only one. */
    public LocationConfiguration updatedBy(LocationConfiguration update) {
        return new LocationConfiguration(
                scope,
                update.nonEmergency == null ? nonEmergency : update.nonEmergency,
                update.emergency == null ? emergency : update.emergency,
                merged(triggers, update.triggers),
                merged(emergencyTriggers, update.emergencyTriggers));
    }

    private static List<Trigger> merged(List<Trigger> before, List<Trigger> added) {
        return Stream.concat(
                        before.stream()
                                .filter(old -> added.stream()
                                        .noneMatch(trigger -> trigger.id().equals(old.id())
                                                || (trigger.kind() == old.kind()
                                                        && !old.kind().place.repeats()))),
                        added.stream())
                .toList();
    }

    public BodyPart toPart() {
        return LocationInfo.write("Configuration", element -> ConfigurationWriter.write(this, element));
    }
}
