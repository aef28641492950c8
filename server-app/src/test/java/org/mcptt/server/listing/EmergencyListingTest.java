package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.AuditEntry;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.persistence.AuditTrail;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.Position;
import org.mcptt.server.alarm.Alarm;

class EmergencyListingTest {
    private static final Identity ALICE = Identity.of("sip:alice@example.org");
    private static final Identity BOB = Identity.of("sip:bob@example.org");
    private static final Identity FIRE = Identity.of("sip:fire@example.org");
    private static final Identity RESCUE = Identity.of("sip:rescue@example.org");
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");
    private static final PageRequest FIRST = PageRequest.of(null, null);

    private final EmergencyListing listing = new EmergencyListing(
            () -> List.of(
                    new GroupEmergency(RESCUE, CallPriority.IMMINENT_PERIL, List.of(ALICE), NOON, null),
                    new GroupEmergency(FIRE, CallPriority.EMERGENCY, List.of(BOB, ALICE), NOON, NOON.plusSeconds(5))),
            () -> List.of(
                    alert(RESCUE, ALICE, null),
                    alert(FIRE, BOB, new LocationReport(null, true, List.of(), null, List.of(), null, NOON)),
                    alert(FIRE, ALICE, LocationReport.inEmergencyAt(Position.ofDegrees(-45, -90)))));

    private static Alert alert(Identity group, Identity user, @Nullable LocationReport location) {
        return new Alert(group, user, new ClientId("urn:radio"), "Fire", NOON, location);
    }

    private static List<String> values(Page page, String pointer) {
        return page.items().stream().map(item -> item.at(pointer).asText()).toList();
    }

    @Test
    void emergenciesAreListedByGroup() throws IOException {
        Page page = listing.emergencies(FIRST);

        assertThat(values(page, "/state")).containsExactly("emergency", "imminent-peril");
        assertThat(values(page, "/initiator")).containsExactly(BOB.toString(), ALICE.toString());
        assertThat(values(page, "/deadline")).containsExactly("2026-01-01T12:00:05Z", "null");
        Described.assertKeysAreThoseOf("Emergency", page.items().get(0));
    }

    @Test
    void alertsArePagedByGroupAndUserWithTheirPlaceInDegrees() throws IOException {
        Page first = listing.alerts(new PageRequest(1, null));
        Page rest = listing.alerts(new PageRequest(2, first.after()));

        JsonNode location = first.items().get(0).get("location");
        assertThat(location.get("latitude").asDouble()).isEqualTo(-45);
        assertThat(location.get("longitude").asDouble()).isEqualTo(-90);
        assertThat(values(rest, "/user")).containsExactly(BOB.toString(), ALICE.toString());
        assertThat(values(rest, "/location/latitude")).containsExactly("null", "");
        assertThat(rest.after()).isNull();
        Described.assertKeysAreThoseOf("Alert", first.items().get(0));
        Described.assertKeysAreThoseOf("Location", location);
    }

    @Test
    void theAuditTrailIsPagedByItsNumbers() throws IOException {
        AuditTrail trail = (group, below, limit) -> Stream.of(40L, 7L, 3L)
                .filter(number -> number < below)
                .limit(limit)
                .map(number -> new AuditTrail.Numbered(
                        number,
                        new AuditEntry(
                                "e" + number,
                                NOON,
                                AuditEntry.Action.EMERGENCY_ENDED,
                                FIRE,
                                BOB,
                                AuditEntry.Cause.TNG2,
                                "")))
                .toList();
        AuditListing audit = new AuditListing(trail, user -> trail);

        assertThat(Pager.ids(1, page -> audit.entries(Optional.empty(), page))).containsExactly("e40", "e7", "e3");
        Described.assertKeysAreThoseOf(
                "AuditEntry", audit.entries(Optional.empty(), FIRST).items().get(0));
        assertThatThrownBy(() -> audit.entries(Optional.empty(), new PageRequest(1, "x")))
                .isInstanceOf(MalformedException.class);
    }

    @Test
    void alarmsAreListedById() throws IOException {
        Map<Alarm, Instant> raised = Map.of(Alarm.JOURNAL, NOON, Alarm.DATABASE, NOON);

        assertThat(Pager.ids(1, page -> AlarmListing.alarms(raised, page))).containsExactly("database", "journal");
        Described.assertKeysAreThoseOf(
                "Alarm", AlarmListing.alarms(raised, FIRST).items().get(0));
    }
}
