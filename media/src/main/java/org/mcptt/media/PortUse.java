package org.mcptt.media;

/**
 * How much of the range of media ports is left. A port that another program holds counts as free.
 *
 * @param total those that make whole pairs
 */
public record PortUse(int free, int total) {}
