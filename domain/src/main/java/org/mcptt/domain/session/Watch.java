package org.mcptt.domain.session;

/** The notifier's end of a subscription. */
public interface Watch {
    /** The subscriber has gone. Any thread may call, more than once. */
    void cancel();
}
