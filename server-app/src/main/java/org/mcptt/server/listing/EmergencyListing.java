package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.mcptt.domain.emergency.Alert;
import org.mcptt.domain.emergency.GroupEmergency;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.location.LocationReport;
import org.mcptt.protocol.location.Position;

/** Emergencies by group, and alerts by group and user. Both come from memory, so they need no database. */
public final class EmergencyListing {
    private static final Pattern ALERT_CURSOR = Pattern.compile("(\\S+) (\\S+)");
    /** The coding of TS 23.032 has steps of about 0.00001 degrees. */
    private static final double PER_DEGREE = 1e6;

    private final Supplier<List<GroupEmergency>> emergencies;
    private final Supplier<List<Alert>> alerts;

    public EmergencyListing(Supplier<List<GroupEmergency>> emergencies, Supplier<List<Alert>> alerts) {
        this.emergencies = emergencies;
        this.alerts = alerts;
    }

    public Page emergencies(PageRequest request) {
        return Page.byKey(
                emergencies.get(), GroupEmergency::group, request, Identity::tryParse, EmergencyListing::emergency);
    }

    public Page alerts(PageRequest request) {
        return Page.byKey(
                alerts.get(),
                alert -> alert.group() + " " + alert.user(),
                request,
                cursor -> Optional.of(cursor).filter(ALERT_CURSOR.asMatchPredicate()),
                EmergencyListing::alert);
    }

    private static ObjectNode emergency(GroupEmergency emergency) {
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("group", emergency.group().toString())
                .put("state", emergency.priority().keyword())
                .put("initiator", emergency.initiator().toString());
        ArrayNode users = item.putArray("users");
        emergency.users().forEach(user -> users.add(user.toString()));
        return item.put("since", Times.text(emergency.since())).put("deadline", Times.text(emergency.deadline()));
    }

    private static ObjectNode alert(Alert alert) {
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("group", alert.group().toString())
                .put("user", alert.user().toString())
                .put("client", alert.client().value())
                .put("organisation", alert.organisation())
                .put("since", Times.text(alert.since()));
        LocationReport location = alert.location();
        if (location == null) {
            return item.putNull("location");
        }
        Position position = location.position();
        item.putObject("location")
                .put("latitude", position == null ? null : rounded(position.latitudeDegrees()))
                .put("longitude", position == null ? null : rounded(position.longitudeDegrees()))
                .put("altitude", position == null ? null : position.altitude())
                .put("cell", location.servingCell())
                .put("time", Times.text(location.time()));
        return item;
    }

    static Double rounded(double degrees) {
        return Math.round(degrees * PER_DEGREE) / PER_DEGREE;
    }
}
