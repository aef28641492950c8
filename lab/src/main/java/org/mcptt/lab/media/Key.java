package org.mcptt.lab.media;

/** The push-to-talk key at the moment a call is made. */
public enum Key {
    UP,
    /** An implicit floor request (TS 24.380 6.4). */
    PRESSED,
    /** The same, from a client that takes the grant in the SDP answer (mc_granted). */
    PRESSED_GRANT_IN_ANSWER
}
