package org.mcptt.sip;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Watch;
import org.mcptt.domain.session.Watcher;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.call.CallSettings;
import org.mcptt.sip.call.OutgoingCall;
import org.mcptt.sip.hop.Course;
import org.mcptt.sip.hop.Hops;
import org.mcptt.sip.host.Addressing;
import org.mcptt.sip.host.Container;
import org.mcptt.sip.single.OutgoingMessage;
import org.mcptt.sip.subscription.Subscriber;
import org.mcptt.sip.transport.Lane;
import org.mcptt.sip.transport.Lanes;
import org.mcptt.sip.usage.Answer;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.SipClient;

/** Starts each of this server's initial requests on the lane of a new Call-ID. */
final class OutgoingRequests implements SipClient {
    private final Container container;
    private final Lanes lanes;
    private final Hops hops;
    private final CallSettings settings;
    private final BooleanSupplier running;

    OutgoingRequests(Container container, Lanes lanes, Hops hops, CallSettings settings, BooleanSupplier running) {
        this.hops = hops;
        this.container = container;
        this.lanes = lanes;
        this.settings = settings;
        this.running = running;
    }

    @Override
    public Leg invite(String nextHop, Invitation invitation, Leg inviter) {
        String callId = UUID.randomUUID().toString();
        Lane lane = lanes.of(callId);
        OutgoingCall call = new OutgoingCall(lane, settings, invitation, inviter);
        if (running.getAsBoolean()) {
            new Clue.Inviting(callId, invitation).give();
            lane.execute(() -> call.start(hops.course(nextHop, "INVITE"), () -> container.open(callId)));
        } else {
            CompletableFuture.runAsync(() -> inviter.reject(notRunning()));
        }
        return call;
    }

    @Override
    public CompletionStage<Optional<Refusal>> message(
            String nextHop, Identity from, Identity to, SipHeaders headers, Bodies bodies) {
        return send("MESSAGE", new Addressing(nextHop, from, to), headers, bodies)
                .thenApply(Answer::refusal);
    }

    @Override
    public CompletionStage<Answer> publish(
            String nextHop, Identity from, Identity to, SipHeaders headers, Bodies bodies) {
        return send("PUBLISH", new Addressing(nextHop, from, to), headers, bodies);
    }

    private CompletionStage<Answer> send(String method, Addressing addressing, SipHeaders headers, Bodies bodies) {
        if (!running.getAsBoolean()) {
            return CompletableFuture.completedFuture(Answer.refused(notRunning()));
        }
        String callId = UUID.randomUUID().toString();
        CompletableFuture<Answer> result = new CompletableFuture<>();
        lanes.of(callId).execute(() -> {
            Course course = hops.course(addressing.nextHop(), method);
            Consumer<Answer> onAnswer = answer -> {
                if (!answer.refusal().map(course::divert).orElse(false)) {
                    course.finish();
                    result.complete(answer);
                }
            };
            course.start(hop -> OutgoingMessage.send(
                    container.open(callId),
                    method,
                    new Addressing(hop, addressing.from(), addressing.to()),
                    headers,
                    bodies,
                    onAnswer));
        });
        return result;
    }

    @Override
    public Watch subscribe(
            String nextHop, Identity from, Identity to, SipHeaders headers, Bodies bodies, Watcher<Bodies> watcher) {
        if (!running.getAsBoolean()) {
            CompletableFuture.runAsync(() -> watcher.refuse(notRunning()));
            return Watch.NONE;
        }
        String callId = UUID.randomUUID().toString();
        Lane lane = lanes.of(callId);
        SipHeaders all = headers.first("Contact").isPresent()
                ? headers
                : settings.contact(null).with(headers);
        Subscriber subscriber =
                new Subscriber(container, lane, callId, new Addressing(nextHop, from, to), all, bodies, watcher);
        lane.execute(() -> subscriber.start(hops.course(nextHop, "SUBSCRIBE")));
        return subscriber;
    }

    @Override
    public Watch watchHop(String nextHop, Consumer<Boolean> up) {
        return hops.watch(nextHop, up);
    }

    private static Refusal notRunning() {
        return Refusal.of(503, "SIP is not running");
    }
}
