package org.mcptt.protocol.info;

/** Who starts an ambient listening call: the listener (remote), or the one who is listened to (local). */
public enum AmbientListeningType {
    REMOTE_INIT("remote-init"),
    LOCAL_INIT("local-init");

    private final String text;

    AmbientListeningType(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
