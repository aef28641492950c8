package org.mcptt.protocol.floor;

import java.util.Optional;

/** The values of Reason Code (TS 24.380 8.3.3.8) and of Reason Cause (8.3.3.11). */
public final class McpcReason {
    public static final int ACCEPTED = 0;
    public static final int BUSY = 1;
    public static final int NOT_ACCEPTED = 2;
    public static final int MIKEY_FAILED = 3;
    public static final int INTEGRITY_FAILED = 4;
    public static final int DECRYPTION_FAILED = 5;

    public static final int CAUSE_BUSY = 0;
    public static final int CAUSE_MIKEY_FAILED = 1;
    public static final int CAUSE_INTEGRITY_FAILED = 2;
    public static final int CAUSE_DECRYPTION_FAILED = 3;
    public static final int CAUSE_PRIVATE_CALL_LIMIT = 8;

    private McpcReason() {}

    /** The cause of the Disconnect that follows an Acknowledge with this code; some codes have none. */
    public static Optional<Integer> causeFor(int code) {
        return switch (code) {
            case BUSY -> Optional.of(CAUSE_BUSY);
            case MIKEY_FAILED -> Optional.of(CAUSE_MIKEY_FAILED);
            case INTEGRITY_FAILED -> Optional.of(CAUSE_INTEGRITY_FAILED);
            case DECRYPTION_FAILED -> Optional.of(CAUSE_DECRYPTION_FAILED);
            default -> Optional.empty();
        };
    }
}
