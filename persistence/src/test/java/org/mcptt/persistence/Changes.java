package org.mcptt.persistence;

import static org.mcptt.persistence.Samples.ALICE;
import static org.mcptt.persistence.Samples.BOB;
import static org.mcptt.persistence.Samples.FIRE;
import static org.mcptt.persistence.Samples.HANDHELD;
import static org.mcptt.persistence.Samples.NOON;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.domain.emergency.Notice;
import org.mcptt.domain.emergency.Recipient;
import org.mcptt.domain.store.EmergencyChange;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.Position;

/** Emergency values with every field away from its default. */
final class Changes {
    static final GroupEmergency STATE =
            new GroupEmergency(FIRE, CallPriority.EMERGENCY, List.of(BOB, ALICE), NOON, NOON.plusSeconds(60));
    static final Alert ALERT = new Alert(
            FIRE,
            ALICE,
            HANDHELD,
            "Feuerwehr Süd <&>",
            NOON,
            new LocationReport(
                    "7",
                    true,
                    List.of("button"),
                    "001010" + "01".repeat(14),
                    List.of(),
                    new Position(1, 2, -3, 4, 5),
                    NOON));

    private Changes() {}

    static Notice notice(String id, int recipients) {
        return new Notice(
                id,
                FIRE,
                McpttInfo.EMPTY.with(Parameter.EMERGENCY_IND, true).with(Parameter.MC_ORG, "Süd <&>"),
                NOON,
                IntStream.range(0, recipients)
                        .mapToObj(i -> new Recipient(Samples.userId(i), HANDHELD))
                        .collect(Collectors.toSet()));
    }

    static AuditEntry entry(String id, Identity group, Instant time) {
        return new AuditEntry(
                id,
                time,
                AuditEntry.Action.IMMINENT_PERIL_ENDED,
                group,
                ALICE,
                AuditEntry.Cause.RE_INVITE,
                BOB.toString());
    }

    static AuditEntry listening(String id, Identity user, @Nullable Identity peer) {
        return new AuditEntry(
                id, NOON, AuditEntry.Action.AMBIENT_LISTENING_REQUESTED, null, user, AuditEntry.Cause.INVITE, "", peer);
    }

    static EmergencyChange audit(String id) {
        return new EmergencyChange.Audit(entry(id, FIRE, NOON));
    }

    static List<EmergencyChange> puts() {
        return List.of(
                new EmergencyChange.PutState(STATE),
                new EmergencyChange.PutAlert(ALERT),
                new EmergencyChange.PutNotice(notice("n", 2)),
                new EmergencyChange.Affiliate(FIRE, ALICE, Set.of(HANDHELD)),
                audit("a"));
    }

    static List<EmergencyChange> removals() {
        return List.of(
                new EmergencyChange.RemoveState(FIRE),
                new EmergencyChange.RemoveAlert(FIRE, ALICE),
                new EmergencyChange.RemoveNotice("n"),
                new EmergencyChange.Affiliate(FIRE, ALICE, Set.of()));
    }
}
