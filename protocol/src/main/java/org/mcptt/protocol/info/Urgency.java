package org.mcptt.protocol.info;

/** How urgent a private call call-back request is. */
public enum Urgency {
    LOW("low"),
    NORMAL("normal"),
    HIGH("high");

    private final String text;

    Urgency(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
