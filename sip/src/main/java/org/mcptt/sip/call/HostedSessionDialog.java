package org.mcptt.sip.call;

import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.refer.DialogId;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.SessionDialog;

/** The dialog of an INVITE that sets up a pre-established session. It is used once that INVITE is accepted. */
final class HostedSessionDialog implements SessionDialog {
    private final DialogLeg leg;
    private final DialogId id;

    HostedSessionDialog(DialogLeg leg, DialogId id) {
        this.leg = leg;
        this.id = id;
    }

    @Override
    public DialogId id() {
        return id;
    }

    @Override
    public void onRefer(Consumer<IncomingRequest> listener) {
        leg.inOrder(() -> leg.referee = listener);
    }

    @Override
    public void invite(Update offer, Leg inviter) {
        submit(new Command.Invite(offer, inviter, 1));
    }

    @Override
    public void withdraw() {
        leg.inOrder(() -> Optional.ofNullable(leg.established).ifPresent(EstablishedCall::withdraw));
    }

    @Override
    public void probe() {
        submit(new Command.Refresh(1));
    }

    private void submit(Command command) {
        leg.inOrder(() -> {
            if (leg.established == null) {
                command.conclude(new Update.Rejected(Refusal.of(481, "the session has ended")));
            } else {
                leg.established.submit(command);
            }
        });
    }
}
