package org.mcptt.domain.session;

import org.mcptt.protocol.Refusal;

/**
 * The subscriber's end of a subscription (RFC 6665). Any thread may call, and no method blocks. The notifier refuses,
 * or else sends the current state at once.
 *
 * @param <S> the state that is watched
 */
public interface Watcher<S> {
    void refuse(Refusal refusal);

    /** The full state. The first call accepts the subscription. */
    void show(S state);

    /** What was watched is gone. */
    void end();
}
