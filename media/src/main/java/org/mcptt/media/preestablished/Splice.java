package org.mcptt.media.preestablished;

import java.util.Optional;
import org.mcptt.media.negotiation.CallNegotiation;
import org.mcptt.media.negotiation.SessionNegotiation;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.sdp.SessionDescription;

/** A pre-established session's streams as one call sees them. It is called from the session's mailbox. */
public final class Splice {
    private final SessionNegotiation session;
    private final CallNegotiation call;
    private final SessionPorts.Link link;

    Splice(SessionNegotiation session, CallNegotiation call, SessionPorts.Link link) {
        this.session = session;
        this.call = call;
        this.link = link;
    }

    /** The offer for the controlling function, on the terms of one of the client's. */
    public SessionDescription offer(SessionDescription client) {
        return call.offer(client);
    }

    /** Takes the controlling function's answer, or refuses it with 488. */
    public void answered(SessionDescription answer) {
        call.answered(answer);
        call.terms().ifPresent(link::use);
    }

    /** Answers the controlling function's offer on the client's terms, or refuses it with 488. */
    public SessionDescription answer(SessionDescription offer, SessionDescription client) {
        SessionDescription answer = call.answer(offer, client);
        call.terms().ifPresent(link::use);
        return answer;
    }

    /** For Connect, once there has been an offer and an answer. */
    public Optional<McpcField.MediaStreams> streams() {
        return session.streamsOf(call.hasFloorControl());
    }

    /** For a call that has no Connect. */
    public void open() {
        link.open();
    }

    public void close() {
        link.close();
    }
}
