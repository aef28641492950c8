package org.mcptt.protocol.location;

import java.util.Set;

/**
 * What a client is to put in its reports: NonEmergencyLocationInformation or EmergencyLocationInformation.
 *
 * @param minimumInterval the seconds that it must leave between two reports
 */
public record RequestedLocation(Set<Item> items, int minimumInterval) {
    /** In the order of the schema. */
    public enum Item {
        SERVING_ECGI("ServingEcgi"),
        NEIGHBOURING_ECGI("NeighbouringEcgi"),
        MBMS_SA_ID("MbmsSaId"),
        MBSFN_AREA("MbsfnArea"),
        GEOGRAPHICAL_COORDINATE("GeographicalCoordinate");

        final String element;

        Item(String element) {
            this.element = element;
        }
    }

    public RequestedLocation {
        items = Set.copyOf(items);
        LocationInfo.require(
                Format.POSITIVE.allows(minimumInterval), "minimumIntervalLength must be " + Format.POSITIVE.expected());
    }
}
