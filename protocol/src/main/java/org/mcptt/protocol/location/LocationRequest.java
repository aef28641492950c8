package org.mcptt.protocol.location;

import java.util.Optional;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/**
 * The Request of a location-info body, which asks a client for a report (TS 24.379 F.3).
 *
 * @param id RequestId, which comes back as the ReportID
 */
public record LocationRequest(String id) {
    public LocationRequest {
        LocationInfo.require(
                LocationInfo.isId(id),
                "RequestId must be one line of up to " + LocationInfo.MAX_ID_LENGTH + " characters");
    }

    /** For a client; the server never reads one. Throws {@link MalformedException}. */
    public static Optional<LocationRequest> in(Bodies bodies) {
        return LocationInfo.first(bodies, "Request")
                .map(request -> new LocationRequest(
                        request.attribute("RequestId").orElseThrow(() -> request.error("has no RequestId"))));
    }

    public BodyPart toPart() {
        return LocationInfo.write("Request", request -> request.set("RequestId", id));
    }
}
