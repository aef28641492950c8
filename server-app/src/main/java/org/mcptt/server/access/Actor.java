package org.mcptt.server.access;

import org.jspecify.annotations.Nullable;

/**
 * Who does something, as the log of changes has them.
 *
 * @param name empty for someone who is not signed in, who also has no role
 * @param source their IP address
 */
public record Actor(String name, @Nullable Role role, String source) {
    public static Actor stranger(String source) {
        return new Actor("", null, source);
    }
}
