package org.mcptt.sip.usage;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

/** A request that makes no dialog: REGISTER, PUBLISH, MESSAGE or REFER. */
public interface IncomingRequest extends Incoming {
    /** Answers 200. */
    void accept(SipHeaders headers, Bodies bodies);

    /** Answers with the refusal of a one-shot request, or with 200 if it has none. */
    default void answer(Optional<Refusal> outcome, SipHeaders headers, Bodies bodies) {
        outcome.ifPresentOrElse(this::refuse, () -> accept(headers, bodies));
    }

    /**
     * Says, before the answer, what the operator may know of a log-on and the sender may not.
     *
     * @param user whom a token with a good signature names
     * @param reason why it is refused; may be empty
     */
    default void explain(@Nullable Identity user, String reason) {}
}
