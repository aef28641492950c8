package org.mcptt.lab.trace;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.protocol.sip.SipMessage;

/** Every message that the parties of a lab sent or received, in the order in which they saw them. */
public final class Trace {
    private final List<Packet> packets = new ArrayList<>();

    public synchronized void sent(
            String party, Packet.Kind kind, InetSocketAddress local, InetSocketAddress remote, byte[] bytes) {
        packets.add(new Packet(Instant.now(), party, false, kind, local, remote, bytes));
    }

    public synchronized void received(
            String party, Packet.Kind kind, InetSocketAddress local, InetSocketAddress remote, byte[] bytes) {
        packets.add(new Packet(Instant.now(), party, true, kind, remote, local, bytes));
    }

    public List<Packet> packets() {
        return since(0);
    }

    /** The present end of the trace, for {@link #since}. */
    public synchronized int mark() {
        return packets.size();
    }

    public synchronized List<Packet> since(int mark) {
        return List.copyOf(packets.subList(mark, packets.size()));
    }

    /** The SIP messages that the server sent. */
    public List<SipMessage> sipFromServer() {
        return packets().stream()
                .filter(packet -> packet.fromServer() && packet.isSip())
                .map(Packet::sip)
                .toList();
    }
}
