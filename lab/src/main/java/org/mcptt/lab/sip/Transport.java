package org.mcptt.lab.sip;

/** How a user agent sends its requests. It listens on both. */
public enum Transport {
    UDP,
    TCP
}
