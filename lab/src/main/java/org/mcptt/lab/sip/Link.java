package org.mcptt.lab.sip;

import java.util.function.Consumer;

/** A way to one peer: the UDP socket and an address, or a TCP connection. */
record Link(Transport transport, Consumer<byte[]> writer) {
    void send(byte[] message) {
        writer.accept(message);
    }

    boolean isReliable() {
        return transport == Transport.TCP;
    }
}
