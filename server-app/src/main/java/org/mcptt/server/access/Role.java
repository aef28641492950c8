package org.mcptt.server.access;

import org.mcptt.domain.directory.Keyword;

/** Each role has the rights of those before it. */
public enum Role implements Keyword {
    VIEWER,
    OPERATOR,
    ADMINISTRATOR;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }
}
