package org.mcptt.protocol.info;

import java.util.Arrays;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;

/** The values of the session-type element. */
public enum SessionType {
    PREARRANGED("prearranged"),
    CHAT("chat"),
    PRIVATE("private"),
    FIRST_TO_ANSWER("first-to-answer"),
    AMBIENT_LISTENING("ambient-listening"),
    ADHOC("adhoc");

    private final String text;

    SessionType(String text) {
        this.text = text;
    }

    public static SessionType parse(String text) {
        return Arrays.stream(values())
                .filter(type -> type.text.equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new MalformedException("unknown session-type " + Printable.of(text)));
    }

    /** Whether it is a call between two users, with no group (clause 11). */
    public boolean isPrivate() {
        return this == PRIVATE || this == FIRST_TO_ANSWER || this == AMBIENT_LISTENING;
    }

    @Override
    public String toString() {
        return text;
    }
}
