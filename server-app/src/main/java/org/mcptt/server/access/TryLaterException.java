package org.mcptt.server.access;

/** A request that comes too soon. The message is a sentence for the API's client. */
public final class TryLaterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long seconds;

    TryLaterException(String cause, long seconds) {
        super(cause + " Try again in " + seconds + " s.", null, false, false);
        this.seconds = seconds;
    }

    public long seconds() {
        return seconds;
    }
}
