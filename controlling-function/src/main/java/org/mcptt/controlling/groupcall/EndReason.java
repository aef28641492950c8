package org.mcptt.controlling.groupcall;

import org.mcptt.domain.directory.Keyword;

/** Why a call ended (6.3.8.1), as the call record and the metrics name it. */
public enum EndReason implements Keyword {
    /** The caller gave up before being answered. */
    CANCELLED,
    /** Fewer members answered than the group needs to start, or the callee of a private call did not. */
    NOT_ANSWERED,
    /** A required member did not join, and the group does not proceed without. */
    REQUIRED_MEMBER_ABSENT,
    /** The server had no media resources for the caller. */
    NO_RESOURCES,
    INITIATOR_LEFT,
    /** One participant was left, or none. */
    PARTICIPANTS_LEFT,
    TOO_FEW_AFFILIATED,
    /** T4 expired. */
    INACTIVITY,
    /** TNG3 or the private call timer expired. */
    MAXIMUM_DURATION,
    OPERATOR,
    /** A client that was listened to has made or got another call. */
    OTHER_CALL,
    /** An operator has removed or disabled the group, or changed its type. */
    GROUP_CHANGED
}
