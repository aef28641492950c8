package org.mcptt.sip.host;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import java.util.Locale;
import org.mcptt.sip.transport.Destination;
import org.mcptt.sip.transport.Network;

/** A listening point as the stack sees it. The sockets belong to {@link Network}. */
final class StackProcessor extends MessageProcessor {
    private final StackChannel.Outlet outlet;

    StackProcessor(
            SIPTransactionStack stack, InetAddress address, int port, String transport, StackChannel.Outlet outlet) {
        super(address, port, transport.toUpperCase(Locale.ROOT), stack);
        this.outlet = outlet;
    }

    /** A channel whose responses go to this destination. */
    MessageChannel channelTo(Destination responses) {
        return new StackChannel(this, responses, outlet);
    }

    @Override
    public MessageChannel createMessageChannel(HostPort target) {
        return channelTo(Destination.datagram(target.getHost().getHostname(), target.getPort()));
    }

    @Override
    public MessageChannel createMessageChannel(InetAddress target, int port) {
        return channelTo(Destination.datagram(target.getHostAddress(), port));
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return sipStack;
    }

    @Override
    public int getDefaultTargetPort() {
        return Destination.DEFAULT_PORT;
    }

    @Override
    public int getMaximumMessageSize() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public boolean inUse() {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {}
}
