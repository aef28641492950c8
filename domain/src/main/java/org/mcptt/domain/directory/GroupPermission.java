package org.mcptt.domain.directory;

/** What a group's rules let its members do, beyond taking part in its calls. */
public enum GroupPermission implements Keyword {
    EMERGENCY_CALL,
    IMMINENT_PERIL_CALL,
    EMERGENCY_ALERT,
    CONFERENCE_STATE
}
