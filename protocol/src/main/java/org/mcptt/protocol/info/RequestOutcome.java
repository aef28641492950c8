package org.mcptt.protocol.info;

/** Whether a client did what another asked of it. */
public enum RequestOutcome {
    SUCCESS("success"),
    FAIL("fail");

    private final String text;

    RequestOutcome(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
