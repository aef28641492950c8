package org.mcptt.media;

import org.mcptt.protocol.sdp.SessionDescription;

/** Opens the media of calls. Any thread may call, and no method waits for the network. */
public interface MediaPlane {
    /** Whether an offer has a speech stream with a configured codec, at an address that can be used. */
    boolean accepts(SessionDescription offer);

    /**
     * Opens a call with the first configured codec of its initiator's offer. Refuses, by {@link
     * org.mcptt.protocol.RefusedException}, with 488 for an offer it does not accept and with 500 when no port is free.
     */
    CallMedia open(SessionDescription offer, CallMedia.Options options, CallMedia.Listener listener);
}
