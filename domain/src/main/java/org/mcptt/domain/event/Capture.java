package org.mcptt.domain.event;

import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.protocol.Identity;

/**
 * One message as it came from the wire or went to it, secrets and all. Voice is never captured.
 *
 * @param transport UDP, TCP or TLS
 * @param sent whether the server sent it
 * @param bytes a copy that nobody changes
 * @param call known for floor control, as is the user at the far end
 */
@SuppressWarnings("ArrayRecordComponent")
public record Capture(
        Protocol protocol,
        String transport,
        InetSocketAddress local,
        InetSocketAddress remote,
        boolean sent,
        byte[] bytes,
        @Nullable String call,
        @Nullable Identity user) {
    private static final Listeners<Capture> LISTENERS = new Listeners<>();

    /** FLOOR has both kinds of RTCP APP packet of TS 24.380: floor control, and call control on a pre-established session. */
    public enum Protocol implements Keyword {
        SIP,
        FLOOR
    }

    /** Hears every message of this process until closed, on the thread of its socket. So it must be quick. */
    public static AutoCloseable listen(Consumer<Capture> listener) {
        return LISTENERS.add(listener);
    }

    /** Ask before copying the bytes. */
    public static boolean isWanted() {
        return !LISTENERS.isEmpty();
    }

    public void publish() {
        LISTENERS.tell(this);
    }
}
