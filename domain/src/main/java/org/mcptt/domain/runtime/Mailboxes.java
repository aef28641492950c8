package org.mcptt.domain.runtime;

import java.time.InstantSource;

/** Makes mailboxes that share threads and a clock. A mailbox needs no closing. */
public interface Mailboxes extends InstantSource {
    /**
     * Makes a mailbox.
     *
     * @param owner named in the log if one of its tasks fails
     */
    Mailbox create(Object owner);

    /** How many timers are running. */
    int timers();
}
