package org.mcptt.sip.hop;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.runtime.Timeout;
import org.mcptt.domain.session.Watch;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.host.BareExchange;
import org.mcptt.sip.host.Capabilities;
import org.mcptt.sip.host.Container;
import org.mcptt.sip.host.Envelope;
import org.mcptt.sip.transport.Arrival;
import org.mcptt.sip.transport.Lane;
import org.mcptt.sip.transport.Lanes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks a next hop with OPTIONS, again and again, whether it is there. Its state belongs to its lane. */
public final class Probe implements Watch {
    /** Time enough for three copies of the request. */
    static final int PATIENCE_IN_T1 = 4;

    /** However short T1 is, a pause for garbage collection is no outage. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(Probe.class);

    private final String callId = UUID.randomUUID().toString();
    private final Container container;
    private final Lane lane;
    private final Duration interval;
    private final String from;
    private final String hop;
    private final Consumer<Boolean> listener;
    private @Nullable BareExchange underWay;
    private Timeout next = Timeout.NONE;
    private Optional<Boolean> up = Optional.empty();
    private Optional<String> start = Optional.empty();
    private long sequence;
    private volatile boolean cancelled;
    private volatile HopState state;

    Probe(
            Container container,
            Lanes lanes,
            Duration interval,
            String domain,
            HopState first,
            Consumer<Boolean> listener) {
        this.container = container;
        this.interval = interval;
        this.hop = first.uri();
        state = first;
        this.listener = listener;
        lane = lanes.of(callId);
        from = "<sip:probe@" + domain + ">;tag=" + Envelope.newTag();
    }

    HopState state() {
        return state;
    }

    boolean isCancelled() {
        return cancelled;
    }

    /** Probes at once, unless an answer is awaited already. Any thread may call. */
    void now() {
        lane.execute(this::send);
    }

    private void send() {
        if (cancelled || underWay != null) {
            return;
        }
        next.cancel();
        underWay = new BareExchange(container, "OPTIONS", this::onSuccess, this::onFailure)
                .send(
                        () -> new Envelope(hop, List.of(), from, "<" + Identity.of(hop) + ">", callId, ++sequence),
                        SipHeaders.EMPTY,
                        Bodies.NONE,
                        Collections.max(List.of(container.t1().multipliedBy(PATIENCE_IN_T1), LEAST_PATIENCE)));
    }

    private void onSuccess(Arrival response) {
        Optional<String> before = start;
        start = response.headers().first(Capabilities.START);
        scheduleNext();
        if (before.isPresent() && start.isPresent() && !before.equals(start)) {
            report(false, "it has restarted");
        }
        report(true, "200");
    }

    /** A hop that refuses OPTIONS with any other status is there to do so. */
    private void onFailure(Refusal refusal) {
        scheduleNext();
        report(refusal.status() != 408 && refusal.status() != 503, refusal.toString());
    }

    private void scheduleNext() {
        underWay = null;
        next = lane.scheduleOnClock(interval, this::send);
    }

    private void report(boolean answers, String cause) {
        if (!cancelled && !up.equals(Optional.of(answers))) {
            up = Optional.of(answers);
            state = new HopState(state.kind(), hop, answers ? HopState.State.UP : HopState.State.DOWN, lane.now());
            LOG.info("The next hop {} is {}: {}", Printable.of(hop), answers ? "up" : "down", cause);
            listener.accept(answers);
        }
    }

    @Override
    public void cancel() {
        cancelled = true;
        lane.execute(() -> {
            next.cancel();
            if (underWay != null) {
                underWay.abandon();
            }
        });
    }
}
