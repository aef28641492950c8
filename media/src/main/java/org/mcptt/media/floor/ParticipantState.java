package org.mcptt.media.floor;

/** The states of the floor control server towards one participant (TS 24.380 6.3.5). */
public enum ParticipantState {
    /** It has not been told of the floor yet. */
    START_STOP,
    /** U: not permitted and Floor Idle. */
    NOT_PERMITTED_AND_FLOOR_IDLE,
    /** U: not permitted and Floor Taken. Its request may be queued. */
    NOT_PERMITTED_AND_FLOOR_TAKEN,
    /** U: permitted. */
    PERMITTED,
    /** U: pending Floor Revoke. */
    PENDING_FLOOR_REVOKE,
    /** U: not permitted but sends media. */
    NOT_PERMITTED_BUT_SENDS_MEDIA,
    /** It has left. */
    RELEASING
}
