package org.mcptt.protocol.info;

/** The state of the floor in a non-controlling function. */
public enum FloorState {
    IDLE("floor-idle"),
    TAKEN("floor-taken");

    private final String text;

    FloorState(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
