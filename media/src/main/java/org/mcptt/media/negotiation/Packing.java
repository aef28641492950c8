package org.mcptt.media.negotiation;

/** How speech frames lie in an RTP payload. */
public enum Packing {
    /** Any codec but AMR-WB: the relay does not look inside. */
    OPAQUE,
    BANDWIDTH_EFFICIENT,
    OCTET_ALIGNED
}
