package org.mcptt.protocol.floor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FloorTextTest {
    @Test
    void aFloorMessageHasItsFieldsInWords() {
        FloorMessage revoke = FloorMessage.of(FloorMessageType.REVOKE)
                .with(FloorField.REJECT_CAUSE, new RejectCause(3, "a\nb"))
                .with(FloorField.INDICATOR, FloorIndicator.EMERGENCY | FloorIndicator.QUEUEING);
        assertThat(FloorText.of(FloorPackets.write(revoke)).lines())
                .containsExactly(
                        "Floor Revoke",
                        "Reject Cause: 3, no permission to send media (a b)",
                        "Floor Indicator: emergency call, queueing");
    }

    @Test
    void connectShowsNoKey() {
        McpcMessage connect = McpcMessage.connect(new McpcField.SessionIdentity(1, "sip:call@127.0.0.1"))
                .with(McpcField.PCK_I_MESSAGE, "5a5a");
        assertThat(FloorText.of(connect.toBytes(1)).lines())
                .containsExactly(
                        "Connect (to be acknowledged)",
                        "MCPTT Session Identity: sip:call@127.0.0.1",
                        "PCK I_MESSAGE: masked");
    }
}
