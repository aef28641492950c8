package org.mcptt.protocol.info;

/** The values of the request-type element. */
public enum RequestType {
    CALL_BACK("private-call-call-back-request"),
    CALL_BACK_CANCEL("private-call-call-back-cancel-request"),
    GROUP_SELECTION_CHANGE("group-selection-change-request"),
    REMOTE_GROUP_CALL("remotely-initiated-group-call-request"),
    REMOTE_PRIVATE_CALL("remotely-initiated-private-call-request"),
    TRANSFER("transfer-private-call-request"),
    FORWARD("forward-private-call-request"),
    FORWARD_SETTINGS("forward-private-call-settings-request"),
    FORWARD_SETTINGS_RESPONSE("forward-private-call-settings-response"),
    ALIAS_STATUS("functional-alias-status-determination"),
    ALIAS_GROUP_BINDING("fa-group-binding-req");

    private final String text;

    RequestType(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
