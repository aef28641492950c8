package org.mcptt.server;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The parts that hold threads, sockets or files. CDI would dispose of them in no order, and the order matters. */
public final class Parts {
    private static final Logger LOG = LoggerFactory.getLogger(Parts.class);

    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    private volatile boolean stopping;

    /** Tells a start that is waiting for something to give up. */
    void stopping() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    public synchronized <T extends AutoCloseable> T add(T part) {
        open.push(part);
        return part;
    }

    /** Closes the latest first, so that each part outlives those that use it. */
    synchronized void close() {
        for (AutoCloseable part = open.poll(); part != null; part = open.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("{} did not close cleanly", part.getClass().getSimpleName(), e);
            }
        }
    }
}
