package org.mcptt.sip.usage;

import java.util.function.Consumer;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.refer.DialogId;

/** What a pre-established session needs of its dialog, beyond a {@link Leg}. Any thread may call; calls keep their order with the leg's. */
public interface SessionDialog {
    DialogId id();

    /** Hands over each REFER within the dialog, which is otherwise refused with 405. */
    void onRefer(Consumer<IncomingRequest> listener);

    /**
     * Offers a call by a re-INVITE, which may ring.
     *
     * @param inviter hears of progress, and then of exactly one acceptance or rejection, even after {@link #withdraw}
     */
    void invite(Update offer, Leg inviter);

    /** Gives up every re-INVITE and change that has been asked for: one under way is cancelled, and the others get 487. */
    void withdraw();

    /** Refreshes the session now, which ends it if the peer is gone. */
    void probe();
}
