package org.mcptt.server.trace;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;

/** The names by which messages and clues find their trace. {@link Outline} has that of a single request. */
final class Names {
    /** What this server mints. A client may change the rest of the URI when it sends it back. */
    private static final Pattern MINTED = Pattern.compile("[a-z]+-\\p{XDigit}{24}");

    private Names() {}

    /** The ID of a call, or of a refused request's trace. */
    static String id(String id) {
        return "id " + id;
    }

    static String dialog(String callId) {
        return "dialog " + callId;
    }

    static String session(Identity session) {
        return "session " + (MINTED.matcher(session.user()).matches() ? session.user() : session);
    }

    /** The control port of a pre-established session. */
    static String port(int port) {
        return "port " + port;
    }

    /** A user's latest request for a call to a group, or for a private call. */
    static String attempt(Identity user, @Nullable Identity group) {
        return "attempt " + user + " " + group;
    }
}
