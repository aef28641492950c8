package org.mcptt.provisioning;

import java.util.HashMap;
import java.util.Map;
import org.mcptt.protocol.Identity;

/** The IDs of one file or of one member list, where each may appear once. */
final class UniqueIds {
    private final Map<Identity, Place> seen = new HashMap<>();

    Identity add(Node node) {
        Identity id = Values.identity("id", node);
        Place first = seen.putIfAbsent(id, node.place());
        if (first != null) {
            throw node.place().error("duplicate id " + id + ", first given on line " + first.line());
        }
        return id;
    }
}
