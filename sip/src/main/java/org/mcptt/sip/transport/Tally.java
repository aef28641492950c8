package org.mcptt.sip.transport;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.usage.Clue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts and logs what was refused, dropped or went wrong. */
public final class Tally {
    private static final Logger LOG = LoggerFactory.getLogger(Tally.class);

    private final MeterRegistry metrics;
    private final Counter failures;

    public Tally(MeterRegistry metrics) {
        this.metrics = metrics;
        failures = Counter.builder("mcptt.sip.failures")
                .description("SIP tasks that ended in an exception: each is a bug")
                .register(metrics);
    }

    public void refused(Arrival request, Refusal refusal) {
        refused(request, refusal, null, "");
    }

    /** With what only the operator is told: see {@link Clue.Refused}. */
    public void refused(Arrival request, Refusal refusal, @Nullable Identity user, String reason) {
        metrics.counter("mcptt.sip.refusals", "status", String.valueOf(refusal.status()))
                .increment();
        SipMessage message = request.message();
        new Clue.Refused(message.method(), message.headers(), message.body(), request.source(), refusal, user, reason)
                .give();
    }

    /** Something got no answer. The reason is a metric tag, so it is one of a few fixed words. */
    public void dropped(String reason, InetSocketAddress peer, String detail) {
        metrics.counter("mcptt.sip.dropped", "reason", reason).increment();
        LOG.debug("Dropped, {}, from {}: {}", reason, text(peer), Printable.of(detail));
    }

    /** The operator has to learn why, so this drop is logged like a refusal. */
    void tlsFailed(InetSocketAddress peer, String cause) {
        metrics.counter("mcptt.sip.dropped", "reason", "tls").increment();
        LOG.info("No TLS with {}: {}", text(peer), Printable.of(cause));
    }

    public void failed(Throwable bug) {
        failures.increment();
        LOG.error("A SIP task failed", bug);
    }

    private static String text(InetSocketAddress address) {
        return NetUtil.toSocketAddressString(address);
    }
}
