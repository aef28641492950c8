package org.mcptt.domain.runtime;

/** A running timer. */
public interface Timeout {
    /** A timer that was never started. */
    Timeout NONE = () -> {};

    void cancel();
}
