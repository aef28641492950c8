package org.mcptt.settings;

/** The ports from first to last, both included. */
public record PortRange(int first, int last) {
    public boolean contains(int port) {
        return first <= port && port <= last;
    }

    @Override
    public String toString() {
        return first + "-" + last;
    }
}
