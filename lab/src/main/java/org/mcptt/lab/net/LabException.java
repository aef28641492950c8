package org.mcptt.lab.net;

/** A step of a script did not go as it should. The message says which, and what happened instead. */
public final class LabException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LabException(String message) {
        super(message);
    }

    public LabException(String message, Throwable cause) {
        super(message + ": " + cause, cause);
    }

    /** For a wait that was interrupted; the thread stays marked so. */
    public static LabException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new LabException("stopped while waiting", cause);
    }
}
