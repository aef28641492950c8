package org.mcptt.server.provisioning;

/** Why an import cannot be made or go on, as an HTTP status and a sentence for the operator. */
public final class ImportRefusal extends RuntimeException {
    static final int NOT_FOUND = 404;
    static final int CONFLICT = 409;
    static final int TOO_LARGE = 413;
    static final int TOO_MANY = 429;
    static final int STOPPING = 503;

    private static final long serialVersionUID = 1L;

    private final int status;

    ImportRefusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public int status() {
        return status;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
