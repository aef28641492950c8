package org.mcptt.media.relay;

/** Why a packet went no further: the reason tag of mcptt.media.drops. */
enum Drop {
    /** It is not valid RTP, RTCP, floor control, STUN or AMR-WB. */
    MALFORMED,
    /** It is longer than {@link UdpSocket#MAX_DATAGRAM_BYTES}. */
    TOO_LARGE,
    /** No member of the call has its source address. */
    UNKNOWN_SOURCE,
    /** Voice from a member without the floor. */
    NO_FLOOR,
    /** It has come to a pre-established session that has no call. */
    NO_CALL,
    /** RTP of a type that was not negotiated. */
    PAYLOAD_TYPE,
    /** RTCP that holds no floor message, such as a receiver report. It is no fault. */
    RTCP,
    /** A floor message that the server has no procedure for. */
    UNSUPPORTED,
    /** Its sender is over {@link RateLimit#MAX_PACKETS_PER_SECOND}. */
    RATE_LIMIT,
    /** The operating system did not take it. */
    SEND_FAILED
}
