package org.mcptt.protocol.info;

/** The values of the response-type element. */
public enum ResponseType {
    CALL_BACK("private-call-call-back-response"),
    CALL_BACK_CANCEL("private-call-call-back-cancel-response"),
    GROUP_SELECTION_CHANGE("group-selection-change-response"),
    REMOTE_GROUP_CALL("remotely-initiated-group-call-response"),
    REMOTE_PRIVATE_CALL("remotely-initiated-private-call-response"),
    TRANSFER("transfer-private-call-response"),
    FORWARD("forward-private-call-response");

    private final String text;

    ResponseType(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
