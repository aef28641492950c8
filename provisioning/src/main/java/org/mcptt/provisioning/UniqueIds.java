package org.mcptt.provisioning;

import java.util.HashMap;
import java.util.Map;
import org.mcptt.protocol.Identity;

/** The IDs of one file or of one member list, where each may appear once. */
final class UniqueIds {
    private final Map<Identity, Place> seen = new HashMap<>();

    Identity add(Node node) {
        return add(node.place(), Values.identity("id", node));
    }

    Identity add(Place place, Identity id) {
        Place first = seen.putIfAbsent(id, place);
        if (first != null) {
            throw place.error("duplicate id " + id + ", first given on line " + first.line());
        }
        return id;
    }
}
