package org.mcptt.media.preestablished;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.media.negotiation.PeerTerms;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.ice.IceCredentials;

/** The two sockets of a pre-established session. They outlive its calls. Commands are carried out in order, later. */
public interface SessionPorts {
    /** The way between the session and one call. Nothing passes before it is opened, or after it is closed. */
    interface Link {
        /** The one that the controlling function is told. */
        int speechPort();

        /** What a description needs for the controlling function to find this link. */
        List<String> attributes();

        void use(PeerTerms call);

        /** Drops what the client has sent so far, and passes on the floor messages that have waited. A Connect does it too. */
        void open();

        void close();
    }

    int speechPort();

    /** Ours in the session's control messages. */
    long ssrc();

    /** Call it first, and with each change. The flag says that call control has a line of its own. */
    void use(PeerTerms client, Optional<IceCredentials> ice, boolean controlLine);

    void send(McpcMessage message);

    /** Names the user in the captures of the session's messages. */
    default void belongsTo(Identity user) {}

    /**
     * Makes the link to a call, in place of any other. Refuses with 500 if that needs a port and none is free.
     *
     * @param callSpeech where the call's speech is; empty for a call of this server's
     */
    Link link(Optional<InetSocketAddress> callSpeech);

    /** The same for a call in another server, which has yet to say where its speech is. */
    default Link linkToPeer() {
        return link(Optional.empty());
    }

    void close();
}
