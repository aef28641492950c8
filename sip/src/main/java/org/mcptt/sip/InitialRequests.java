package org.mcptt.sip;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.RefusedException;
import org.mcptt.sip.call.CallSettings;
import org.mcptt.sip.call.IncomingCall;
import org.mcptt.sip.host.ServerExchange;
import org.mcptt.sip.single.SingleRequest;
import org.mcptt.sip.subscription.Subscription;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.transport.Tally;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.Incoming;
import org.mcptt.sip.usage.Request;

/** Finds the servlet for each initial request, and hands the request to it in typed values. */
final class InitialRequests {
    private final List<FunctionServlet> servlets;
    private final CallSettings settings;
    private final Tally tally;

    InitialRequests(List<FunctionServlet> servlets, CallSettings settings, Tally tally) {
        this.servlets = List.copyOf(servlets);
        this.settings = settings;
        this.tally = tally;
    }

    /** Returns who takes the request once it has a transaction, or throws its refusal. */
    Consumer<ServerExchange> route(Arrival arrival) {
        Request request = Request.of(arrival.message(), arrival.source());
        check(request);
        FunctionServlet servlet = servlets.stream()
                .filter(candidate -> candidate.claims(request))
                .findFirst()
                .orElseThrow(() -> new RefusedException(Refusal.of(404, "no function serves " + request.target())));
        return exchange -> {
            if (request.method().equals("INVITE") || request.method().equals("SUBSCRIBE")) {
                new Clue.Opened(request).give();
            }
            switch (request.method()) {
                case "INVITE" -> hand(new IncomingCall(request, exchange, settings), servlet::onInvite);
                case "SUBSCRIBE" ->
                    hand(new Subscription(request, exchange, settings.contact(null)), servlet::onSubscribe);
                default -> hand(new SingleRequest(request, exchange), servlet::onRequest);
            }
        };
    }

    private void check(Request request) {
        switch (request.method()) {
            case "INVITE" -> IncomingCall.check(request, settings);
            case "SUBSCRIBE", "PUBLISH" -> {
                RefusedException.require(!request.event().isEmpty(), Refusal.of(489, "the Event header is missing"));
                request.headers().expires();
            }
            default -> {}
        }
    }

    private <I extends Incoming> void hand(I incoming, Consumer<? super I> servlet) {
        try {
            RefusedException.guard(() -> servlet.accept(incoming), incoming::refuse);
        } catch (RuntimeException bug) {
            tally.failed(bug);
            incoming.refuse(Refusal.of(500, "internal error"));
        }
    }
}
