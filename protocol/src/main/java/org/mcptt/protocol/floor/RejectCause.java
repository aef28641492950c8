package org.mcptt.protocol.floor;

/**
 * Why a request is denied (TS 24.380 8.2.6.2) or the floor revoked (8.2.10.2). The two messages number their causes
 * separately.
 *
 * @param phrase empty if there is none
 */
public record RejectCause(int code, String phrase) {
    public static final RejectCause DENY_ANOTHER_HAS_PERMISSION = of(1);
    public static final RejectCause DENY_INTERNAL_ERROR = of(2);
    public static final RejectCause DENY_ONLY_ONE_PARTICIPANT = of(3);
    public static final RejectCause DENY_RETRY_AFTER = of(4);
    public static final RejectCause DENY_RECEIVE_ONLY = of(5);
    public static final RejectCause DENY_NO_RESOURCES = of(6);
    public static final RejectCause DENY_QUEUE_FULL = of(7);

    public static final RejectCause REVOKE_ONLY_ONE_CLIENT = of(1);
    public static final RejectCause REVOKE_BURST_TOO_LONG = of(2);
    public static final RejectCause REVOKE_NO_PERMISSION = of(3);
    public static final RejectCause REVOKE_PRE_EMPTED = of(4);
    public static final RejectCause REVOKE_NO_RESOURCES = of(6);
    public static final RejectCause REVOKE_BY_ANOTHER_CLIENT = of(7);

    public static final RejectCause OTHER = of(255);

    public static RejectCause of(int code) {
        return new RejectCause(code, "");
    }
}
