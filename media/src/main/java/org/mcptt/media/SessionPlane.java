package org.mcptt.media;

import java.util.function.Consumer;
import org.mcptt.media.preestablished.SessionMedia;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.sdp.SessionDescription;

/** Opens the media of pre-established sessions. Any thread may call, and no method waits for the network. */
public interface SessionPlane {
    /**
     * Refuses with 488 for an offer that it does not accept, and with 500 when sessions have all their share of the ports.
     *
     * @param listener hears the client's call control messages, on any thread
     */
    SessionMedia openSession(SessionDescription offer, Consumer<McpcMessage> listener);
}
