package org.mcptt.protocol.info;

/** The values of the release-reason element. The last is misspelt as the schema has it. */
public enum ReleaseReason {
    PRIVATE_CALL_EXPIRY("private-call-expiry"),
    ADMINISTRATOR_ACTION("administrator-action"),
    NOT_SELECTED("not selected for call"),
    CALL_FOR_LISTENED_TO("call-request-for-listened-to-client"),
    CALL_BY_LISTENED_TO("call-request-initiated-by-listened-to-client"),
    MIKEY_FAILED("authentication of the MIKEY-SAKE I_MESSAGE failed");

    private final String text;

    ReleaseReason(String text) {
        this.text = text;
    }

    @Override
    public String toString() {
        return text;
    }
}
