package org.mcptt.sip.single;

import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.host.HostedSession;
import org.mcptt.sip.host.ServerExchange;
import org.mcptt.sip.usage.Clue;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.Request;

/** A REGISTER, PUBLISH, MESSAGE or REFER that waits for its function's answer. */
public final class SingleRequest implements IncomingRequest {
    private final Request request;
    private final ServerExchange exchange;
    private final Timeout patience;
    private final Runnable beforeAnswer;
    private volatile @Nullable Identity user;
    private volatile String reason = "";

    /** One outside any dialog, whose session ends with its answer. */
    public SingleRequest(Request request, ServerExchange exchange) {
        this(request, exchange, exchange.session()::close);
    }

    /** One within a dialog, which goes on. */
    public static SingleRequest within(ServerExchange exchange) {
        return new SingleRequest(Request.of(exchange.message(), exchange.source()), exchange, () -> {});
    }

    private SingleRequest(Request request, ServerExchange exchange, Runnable beforeAnswer) {
        this.beforeAnswer = beforeAnswer;
        this.request = request;
        this.exchange = exchange;
        HostedSession session = exchange.session();
        patience = session.lane()
                .schedule(session.transactionTime(), () -> refuse(Refusal.of(504, "the request took too long")));
    }

    @Override
    public Request request() {
        return request;
    }

    @Override
    public void accept(SipHeaders headers, Bodies bodies) {
        Identity sender = user;
        if (sender != null) {
            new Clue.Authorised(request, sender).give();
        }
        finish(() -> exchange.respond(200, headers, bodies));
    }

    @Override
    public void refuse(Refusal refusal) {
        finish(() -> exchange.refuse(refusal, user, reason));
    }

    @Override
    public void explain(@Nullable Identity user, String reason) {
        this.user = user;
        this.reason = reason;
    }

    private void finish(Runnable response) {
        exchange.session().lane().execute(() -> {
            patience.cancel();
            beforeAnswer.run();
            response.run();
        });
    }
}
