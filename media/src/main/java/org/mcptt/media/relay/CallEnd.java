package org.mcptt.media.relay;

import org.mcptt.media.detail.ReceptionReport;
import org.mcptt.protocol.rtp.RtpPacket;

/** Where the packets of a pre-established session's client go. It is called on the session's loop. */
interface CallEnd {
    /** For a call that has not taken the member in yet. */
    CallEnd NONE = new CallEnd() {
        @Override
        public void voice(RtpPacket packet) {}

        @Override
        public void floor(byte[] datagram) {}
    };

    void voice(RtpPacket packet);

    void floor(byte[] datagram);

    /** RTP that is not voice, and goes no further. */
    default void passedOver(RtpPacket packet) {}

    default void report(ReceptionReport report) {}

    /** The client may have missed what floor control has told it. */
    default void remind() {}
}
