package org.mcptt.domain.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** Runs the tasks of one user, group or dialog: one at a time, in order. A task never waits for I/O. */
public interface Mailbox extends Executor {
    /** Runs a task here after a delay. Once cancelled from within this mailbox, it does not run, even if already due. */
    Timeout schedule(Duration delay, Runnable task);

    Instant now();
}
