package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.participating.location.LastLocation;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.Position;

/** The last location of each client, by user and client. */
public final class LocationListing {
    private static final Pattern CURSOR = Pattern.compile("\\S+ \\S+");

    private LocationListing() {}

    public static Page locations(List<LastLocation> all, PageRequest request) {
        return Page.byKey(
                all,
                last -> last.user() + " " + last.client(),
                request,
                cursor -> Optional.of(cursor).filter(CURSOR.asMatchPredicate()),
                LocationListing::item);
    }

    private static ObjectNode item(LastLocation last) {
        LocationReport report = last.latest().report();
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("user", last.user().toString())
                .put("client", Objects.toString(last.client(), null))
                .put("received", Times.text(last.latest().time()))
                .put("report-id", report.id())
                .put("emergency", report.emergency());
        report.triggers().forEach(item.putArray("triggers")::add);
        item.put("cell", report.servingCell());
        report.neighbouringCells().forEach(item.putArray("neighbouring-cells")::add);
        item.put("mbms-service-area", report.mbmsServiceArea()).put("mbsfn-area", report.mbsfnArea());
        LastLocation.Received fix = last.fix();
        Position position = fix == null ? null : fix.report().position();
        if (fix == null || position == null) {
            return item.putNull("position");
        }
        item.putObject("position")
                .put("latitude", EmergencyListing.rounded(position.latitudeDegrees()))
                .put("longitude", EmergencyListing.rounded(position.longitudeDegrees()))
                .put("altitude", position.altitude())
                .put("accuracy", metres(position.horizontalAccuracy()))
                .put("time", Times.text(fix.report().time()))
                .put("received", Times.text(fix.time()));
        return item;
    }

    /** TS 23.032 6.2. */
    private static @Nullable Long metres(@Nullable Integer uncertainty) {
        return uncertainty == null ? null : Math.round(10 * (Math.pow(1.1, uncertainty) - 1));
    }
}
