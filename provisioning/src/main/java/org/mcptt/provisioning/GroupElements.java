package org.mcptt.provisioning;

import org.mcptt.domain.directory.GroupPermission;

/** The names of TS 24.481 7.2.2 that a group document is read and written with. */
final class GroupElements {
    static final String INVITE_MEMBERS = "on-network-invite-members";
    static final String DISABLED = "on-network-disabled";
    static final String PRECONFIGURED_ONLY = "preconfigured-group-use-only";
    static final String MAX_PARTICIPANTS = "on-network-max-participant-count";
    static final String MINIMUM_TO_START = "on-network-minimum-number-to-start";
    static final String MINIMUM_AFFILIATED = "on-network-minimum-number-of-affiliated-members";
    static final String REQUIRED_TIMEOUT = "on-network-timeout-for-acknowledgement-of-required-members";
    static final String TIMEOUT_ACTION =
            "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members";
    static final String MAX_DURATION = "on-network-maximum-duration";
    static final String HANG_TIME = "on-network-hang-timer";
    static final String AUDIO_CUT_IN = "mcptt-on-network-audio-cut-in";
    static final String MULTI_TALKER_CONTROL = "multi-talker-control";
    static final String MAX_TALKERS = "max-number-simultaneous-talkers";

    static final String PRIORITY = "user-priority";
    static final String REQUIRED = "on-network-required";
    static final String RECEIVE_ONLY = "on-network-recvonly";
    static final String AFFILIATION_REQUIRED = "on-network-affiliation-to-group-required";
    static final String MULTI_TALKER = "multi-talker-allowed";

    static final String MAY_INITIATE = "allow-initiate-conference";
    static final String MAY_JOIN = "join-handling";

    private GroupElements() {}

    static String action(GroupPermission permission) {
        return switch (permission) {
            case EMERGENCY_CALL -> "allow-MCPTT-emergency-call";
            case IMMINENT_PERIL_CALL -> "allow-imminent-peril-call";
            case EMERGENCY_ALERT -> "allow-MCPTT-emergency-alert";
            case CONFERENCE_STATE -> "on-network-allow-conference-state";
        };
    }
}
