package org.mcptt.flows;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.function.Consumer;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.refer.DialogId;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.SessionDialog;

/** What the server has asked of the dialog of a pre-established session. */
final class SessionExtras implements SessionDialog {
    /** A re-INVITE that offers a call. */
    record Offer(Update update, Leg inviter) {}

    private final DialogId id = new DialogId(UUID.randomUUID().toString(), "server", "client");
    private final Dialog dialog;
    final Deque<Offer> offers = new ArrayDeque<>();

    SessionExtras(Dialog dialog) {
        this.dialog = dialog;
    }

    @Override
    public DialogId id() {
        return id;
    }

    @Override
    public void onRefer(Consumer<IncomingRequest> listener) {}

    @Override
    public void invite(Update offer, Leg inviter) {
        offers.add(new Offer(offer, inviter));
    }

    /** The first change is under way, and waits for the client. */
    @Override
    public void withdraw() {
        while (dialog.changes.size() > 1) {
            dialog.changes.removeLast().reply().accept(new Update.Rejected(Refusal.of(487)));
        }
    }

    @Override
    public void probe() {}
}
