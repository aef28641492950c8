package org.mcptt.sip.call;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.ReleaseReason;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.host.Capabilities;
import org.mcptt.sip.transport.Lane;
import org.mcptt.sip.usage.IncomingRequest;

/** What the legs of both directions share: the move to the lane, and all that follows the 200. */
abstract class DialogLeg implements Leg {
    final Lane lane;
    final CallSettings settings;
    final Party party = new Party();
    final SessionTimer timer;

    @Nullable
    EstablishedCall established;

    @Nullable
    ReleaseReason releaseReason;

    /** Who takes a REFER, in a pre-established session. */
    @Nullable
    Consumer<IncomingRequest> referee;

    DialogLeg(Lane lane, CallSettings settings) {
        this.lane = lane;
        this.settings = settings;
        timer = new SessionTimer(lane, settings);
    }

    /** Ends an invitation that has no final response yet. */
    abstract void releaseEarly();

    /** Runs a command on the lane, after the responses that were asked for before it. */
    void inOrder(Runnable command) {
        lane.execute(command);
    }

    /** The status and the random delay are those of RFC 3261 14.2 and RFC 3311 5.2. */
    static Refusal offerUnanswered() {
        return Refusal.of(500, "an earlier offer has no answer yet")
                .withHeader(
                        "Retry-After",
                        String.valueOf(ThreadLocalRandom.current().nextInt(11)));
    }

    /** Takes a request in an early dialog, where the first offer is still open (RFC 3311 5.2). */
    static void screenEarly(SipMessage request, Refusal ifOffer) {
        switch (request.method()) {
            case "INVITE" -> throw new RefusedException(ifOffer);
            case "UPDATE" ->
                RefusedException.require(
                        request.bodies().find(SessionDescription.TYPE).isEmpty(), ifOffer);
            case "INFO" -> throw new RefusedException(Refusal.of(403, "the call is not established yet"));
            case "BYE", "PRACK" -> {}
            default -> throw Capabilities.notInDialog(request.method(), "call");
        }
    }

    @Override
    public final void update(Update update, Consumer<Update.Reply> reply) {
        inOrder(() -> {
            if (established == null) {
                reply.accept(new Update.Rejected(Refusal.of(491, "the call is not established")));
            } else {
                established.update(update, reply);
            }
        });
    }

    @Override
    public final void inform(McpttInfo info) {
        inOrder(() -> {
            if (established != null) {
                established.inform(info);
            }
        });
    }

    @Override
    public final void release() {
        end(null);
    }

    @Override
    public final void release(ReleaseReason reason) {
        end(reason);
    }

    private void end(@Nullable ReleaseReason reason) {
        lane.execute(() -> {
            releaseReason = reason;
            party.finish();
            if (established == null) {
                releaseEarly();
            } else {
                established.release(reason);
            }
        });
    }
}
