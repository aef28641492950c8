package org.mcptt.protocol;

/** Input that cannot be read. The message says why, in words fit to send back to its author. */
public final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MalformedException(String message) {
        // No stack trace: bad input is an ordinary event, and a flood of it must stay cheap.
        super(message, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
