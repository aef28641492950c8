package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.Position;

class LocationListingTest {
    private static final Identity ALICE = Identity.of("sip:alice@example.org");
    private static final LastLocation.Received FIX = new LastLocation.Received(
            new LocationReport(
                    "7",
                    true,
                    List.of("period"),
                    null,
                    List.of(),
                    new Position(12_582_912, 12_582_912, -3, 20, null),
                    Instant.EPOCH),
            Instant.EPOCH.plusSeconds(1));

    @Test
    void aLocationIsInDegreesAndMetresAsDescribed() throws IOException {
        JsonNode item = LocationListing.locations(
                        List.of(new LastLocation(ALICE, new ClientId("a"), FIX, FIX)), PageRequest.of(null, null))
                .items()
                .get(0);

        Described.assertKeysAreThoseOf("LastLocation", item);
        Described.assertKeysAreThoseOf("Position", item.get("position"));
        // TS 23.032 6.2 has 57.3 m for the code 20.
        assertThat(item.get("position").toString())
                .startsWith("{\"latitude\":-45.0,\"longitude\":-90.0,\"altitude\":-3,\"accuracy\":57,");
    }

    @Test
    void pagesGoByUserAndClient() {
        List<LastLocation> all =
                List.of(new LastLocation(ALICE, null, FIX, null), new LastLocation(ALICE, new ClientId("a"), FIX, FIX));

        Page first = LocationListing.locations(all, PageRequest.of("1", null));
        Page second = LocationListing.locations(all, PageRequest.of("1", first.after()));

        assertThat(first.items().get(0).get("client").asText()).isEqualTo("a");
        assertThat(second.items().get(0).get("client").isNull()).isTrue();
        assertThat(second.after()).isNull();
    }
}
