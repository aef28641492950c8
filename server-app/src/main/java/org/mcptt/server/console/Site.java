package org.mcptt.server.console;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.mcptt.settings.Keys;
import org.mcptt.settings.NodeList;
import org.mcptt.settings.Settings;

/** What the console must know of the server's settings. */
public final class Site {
    private Site() {}

    public static ObjectNode of(Settings settings) {
        boolean alone = settings.get(Keys.CLUSTER_NODES).isEmpty();
        return JsonNodeFactory.instance
                .objectNode()
                .put("tile-url", settings.get(Keys.CONSOLE_TILE_URL).orElse(null))
                .put("tile-attribution", settings.get(Keys.CONSOLE_TILE_ATTRIBUTION))
                .put("domain", settings.get(Keys.DOMAIN))
                .put("role", settings.get(Keys.ROLE))
                .put("node", alone ? null : NodeList.name(NodeList.own(settings)));
    }
}
