package org.mcptt.provisioning;

/** A file that cannot be used. The message is one line, "file: line 12: cause", fit to show to the operator. */
public final class ProvisioningException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ProvisioningException(String message) {
        super(message, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
