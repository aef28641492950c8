package org.mcptt.media.relay;

/**
 * An even port for speech, and the next one for floor control. That is also where a client sends the RTCP of its speech,
 * so no port is spent on its reports.
 */
record PortPair(int speechPort, UdpSocket speech, UdpSocket floor, Tap tap) {
    int floorPort() {
        return speechPort + 1;
    }

    void close() {
        speech.close();
        floor.close();
    }

    /** For a pair that was never started: a socket is closed through its loop. */
    void discard() {
        speech.start((datagram, source) -> {});
        floor.start((datagram, source) -> {});
        close();
    }
}
