package org.mcptt.sip;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.UncheckedIOException;
import java.util.List;
import org.mcptt.domain.runtime.Mailboxes;
import org.mcptt.sip.usage.FunctionServlet;
import org.mcptt.sip.usage.SipClient;

/** The SIP interface of the server. */
public final class SipEngine implements AutoCloseable {
    public SipEngine(SipOptions options, Mailboxes mailboxes, MeterRegistry metrics) {}

    /** May be asked for before {@link #start}. */
    public SipClient client() {
        throw new UnsupportedOperationException("the engine is not hosted yet");
    }

    /** Listens; throws {@link UncheckedIOException} if the address cannot be bound. */
    public void start(List<FunctionServlet> servlets) {
        throw new UnsupportedOperationException("the engine is not hosted yet");
    }

    @Override
    public void close() {}
}
