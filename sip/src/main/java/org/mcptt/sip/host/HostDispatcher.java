package org.mcptt.sip.host;

import gov.nist.javax.sip.DialogTimeoutEvent;
import java.lang.management.ManagementFactory;
import java.util.function.Consumer;
import javax.servlet.sip.ar.spi.SipApplicationRouterProvider;
import javax.sip.ClientTransaction;
import javax.sip.DialogTerminatedEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import org.mobicents.servlet.sip.annotation.ConcurrencyControlMode;
import org.mobicents.servlet.sip.core.SipApplicationDispatcherImpl;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;

/**
 * The engine's dispatcher, without its housekeeping. That runs on a pool of its own, races with the sessions' threads
 * and misses sessions; {@link HostedSession} does the same work on the session's lane.
 */
final class HostDispatcher extends SipApplicationDispatcherImpl {
    static {
        // The engine's fallback search for a router does not work on Java 9 and later.
        System.setProperty(SipApplicationRouterProvider.class.getName(), HostRouter.class.getName());
        StaticServiceHolder.sipStandardService = HostService.INSTANCE;
        // By default a session ID has 32 random bits, which collide among some ten thousand sessions.
        APP_ID_HASHING_MAX_LENGTH = 18;
        // The engine registers with the first MBean server, and does not make one.
        ManagementFactory.getPlatformMBeanServer();
    }

    private final Consumer<ClientTransaction> onEnded;

    /**
     * Makes a dispatcher.
     *
     * @param onEnded told when a client transaction has timed out or is over
     */
    HostDispatcher(Consumer<ClientTransaction> onEnded) {
        this.onEnded = onEnded;
        setGatherStatistics(false);
        setSipService(HostService.INSTANCE);
        getSipFactory().initialize("gov.nist", true);
        setConcurrencyControlMode(ConcurrencyControlMode.None);
        setCongestionControlCheckingInterval(0);
    }

    void init(Stack stack, String name) {
        setBaseTimerInterval(stack.t1Millis());
        setT2Interval(stack.t2Millis());
        setT4Interval(stack.t4Millis());
        setDomain(name);
        setSipStack(stack);
        init();
    }

    @Override
    public void processRequest(RequestEvent event) {
        // The session has had its ACK already: the stack withholds one that another request has overtaken.
        if (!event.getRequest().getMethod().equals("ACK")) {
            super.processRequest(event);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        if (event.getClientTransaction() != null && event.getClientTransaction().getApplicationData() != null) {
            super.processResponse(event);
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        if (!event.isServerTransaction()) {
            onEnded.accept(event.getClientTransaction());
        }
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {
        if (!event.isServerTransaction()) {
            onEnded.accept(event.getClientTransaction());
        }
    }

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    @Override
    public void processDialogTimeout(DialogTimeoutEvent event) {}
}
