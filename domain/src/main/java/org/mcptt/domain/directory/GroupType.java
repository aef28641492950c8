package org.mcptt.domain.directory;

import org.mcptt.protocol.info.SessionType;

/** A prearranged group invites its members to a call; the members of a chat group join by themselves. */
public enum GroupType implements Keyword {
    PREARRANGED,
    CHAT;

    public SessionType sessionType() {
        return this == CHAT ? SessionType.CHAT : SessionType.PREARRANGED;
    }
}
