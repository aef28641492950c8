package org.mcptt.sip;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.call.CallSettings;
import org.mcptt.sip.call.OutgoingCall;
import org.mcptt.sip.host.Addressing;
import org.mcptt.sip.host.Container;
import org.mcptt.sip.single.OutgoingMessage;
import org.mcptt.sip.transport.Lane;
import org.mcptt.sip.transport.Lanes;
import org.mcptt.sip.usage.SipClient;

/** Starts each of this server's initial requests on the lane of a new Call-ID. */
final class OutgoingRequests implements SipClient {
    private final Container container;
    private final Lanes lanes;
    private final CallSettings settings;
    private final BooleanSupplier running;

    OutgoingRequests(Container container, Lanes lanes, CallSettings settings, BooleanSupplier running) {
        this.container = container;
        this.lanes = lanes;
        this.settings = settings;
        this.running = running;
    }

    @Override
    public Leg invite(String nextHop, Invitation invitation, Leg inviter) {
        String callId = UUID.randomUUID().toString();
        Lane lane = lanes.of(callId);
        OutgoingCall call = new OutgoingCall(lane, settings, nextHop, invitation, inviter);
        if (running.getAsBoolean()) {
            lane.execute(() -> call.start(container.open(callId)));
        } else {
            CompletableFuture.runAsync(() -> inviter.reject(notRunning()));
        }
        return call;
    }

    @Override
    public CompletionStage<Optional<Refusal>> message(
            String nextHop, Identity from, Identity to, SipHeaders headers, Bodies bodies) {
        if (!running.getAsBoolean()) {
            return CompletableFuture.completedFuture(Optional.of(notRunning()));
        }
        String callId = UUID.randomUUID().toString();
        CompletableFuture<Optional<Refusal>> result = new CompletableFuture<>();
        lanes.of(callId)
                .execute(() -> OutgoingMessage.send(
                        container.open(callId), new Addressing(nextHop, from, to), headers, bodies, result::complete));
        return result;
    }

    private static Refusal notRunning() {
        return Refusal.of(503, "SIP is not running");
    }
}
