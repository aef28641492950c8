package org.mcptt.domain.session;

/** The notifier's end of a subscription. */
public interface Watch {
    /** For a subscription that was refused. */
    Watch NONE = () -> {};

    /** The subscriber has gone. Any thread may call, more than once. */
    void cancel();
}
