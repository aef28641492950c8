package org.mcptt.sip.usage;

import java.util.function.Function;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;

/**
 * An initial SUBSCRIBE. Refreshes, expiry, un-subscribing, fetching (Expires 0) and the order of NOTIFY requests are
 * all dealt with behind this interface.
 */
public interface IncomingSubscribe extends Incoming {
    /**
     * Takes the subscription up. The watcher's first state sends 200 and the first NOTIFY. Only one NOTIFY is under
     * way at a time, and of the states that wait only the latest is sent.
     *
     * @param expiresSeconds the duration granted
     * @param notifier given the subscriber, returns the watch that is cancelled when the subscription ends for any
     *     reason. It is called at once, on this thread.
     */
    void bind(long expiresSeconds, Function<Watcher<Notification>, Watch> notifier);
}
