package org.mcptt.protocol.floor;

import static org.mcptt.protocol.floor.FloorField.AUDIO_SSRC;
import static org.mcptt.protocol.floor.FloorField.DURATION;
import static org.mcptt.protocol.floor.FloorField.FUNCTIONAL_ALIAS;
import static org.mcptt.protocol.floor.FloorField.FUNCTIONAL_ALIASES;
import static org.mcptt.protocol.floor.FloorField.GRANTED_PARTY;
import static org.mcptt.protocol.floor.FloorField.GRANTED_USERS;
import static org.mcptt.protocol.floor.FloorField.INDICATOR;
import static org.mcptt.protocol.floor.FloorField.LOCATION;
import static org.mcptt.protocol.floor.FloorField.LOCATIONS;
import static org.mcptt.protocol.floor.FloorField.MEDIA_FLOW_CONTROL;
import static org.mcptt.protocol.floor.FloorField.PERMISSION;
import static org.mcptt.protocol.floor.FloorField.PRIORITY;
import static org.mcptt.protocol.floor.FloorField.QUEUED_REQUESTS_PURPOSE;
import static org.mcptt.protocol.floor.FloorField.QUEUED_USERS;
import static org.mcptt.protocol.floor.FloorField.QUEUED_USER_ID;
import static org.mcptt.protocol.floor.FloorField.QUEUE_INFO;
import static org.mcptt.protocol.floor.FloorField.QUEUE_SIZE;
import static org.mcptt.protocol.floor.FloorField.REJECT_CAUSE;
import static org.mcptt.protocol.floor.FloorField.RESPONSE_STATE;
import static org.mcptt.protocol.floor.FloorField.REVOKE_REQUEST_USER_ID;
import static org.mcptt.protocol.floor.FloorField.SEQUENCE_NUMBER;
import static org.mcptt.protocol.floor.FloorField.SSRCS;
import static org.mcptt.protocol.floor.FloorField.TRACK_INFO;
import static org.mcptt.protocol.floor.FloorField.USER_ID;
import static org.mcptt.protocol.floor.FloorMessageType.DENY;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUED_FLOOR_REQUESTS;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE_MULTI_TALKER;
import static org.mcptt.protocol.floor.FloorMessageType.REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE_REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;
import static org.mcptt.protocol.floor.FloorMessageType.UNICAST_MEDIA_FLOW_CONTROL;

import java.util.List;

/** Every message type and every field, at least once. */
final class SampleMessages {
    static final String ALICE = "sip:alice@example.org";

    static final List<FloorMessage> ALL = List.of(
            FloorMessage.of(REQUEST)
                    .with(PRIORITY, 5)
                    .with(USER_ID, ALICE)
                    .with(TRACK_INFO, new TrackInfo(true, "dispatcher", List.of(7L, 0xFFFF_FFFFL))),
            FloorMessage.of(GRANTED)
                    .withAckRequired(true)
                    .with(DURATION, 30)
                    .with(PRIORITY, 200)
                    .with(AUDIO_SSRC, 0x8000_0001L)
                    .with(INDICATOR, 0x8400),
            FloorMessage.of(TAKEN)
                    .with(AUDIO_SSRC, 9L)
                    .with(GRANTED_PARTY, ALICE)
                    .with(PERMISSION, true)
                    .with(SEQUENCE_NUMBER, 65_535),
            FloorMessage.of(DENY).with(REJECT_CAUSE, new RejectCause(7, "full")),
            FloorMessage.of(RELEASE).withAckRequired(true),
            FloorMessage.of(IDLE).with(SEQUENCE_NUMBER, 2),
            FloorMessage.of(REVOKE).with(REJECT_CAUSE, RejectCause.REVOKE_PRE_EMPTED),
            FloorMessage.of(QUEUE_POSITION_REQUEST),
            FloorMessage.of(QUEUE_POSITION_INFO)
                    .with(QUEUE_INFO, new QueueInfo(3, 9))
                    .with(QUEUE_SIZE, 4)
                    .with(QUEUED_USER_ID, ALICE),
            FloorMessage.of(RELEASE).acknowledgement(FloorSource.CONTROLLING_FUNCTION),
            FloorMessage.of(TAKEN)
                    .with(GRANTED_USERS, List.of(ALICE, "tel:1"))
                    .with(SSRCS, List.of(1L, 2L))
                    .with(FUNCTIONAL_ALIAS, "sip:chief@example.org")
                    .with(FUNCTIONAL_ALIASES, List.of("sip:a@b", "sip:c@d"))
                    .with(LOCATION, new FloorLocation(6, "010203040506")),
            FloorMessage.of(TAKEN).with(LOCATIONS, "020000"),
            FloorMessage.of(REVOKE_REQUEST).with(REVOKE_REQUEST_USER_ID, ALICE),
            FloorMessage.of(UNICAST_MEDIA_FLOW_CONTROL).with(MEDIA_FLOW_CONTROL, 0x80),
            FloorMessage.of(QUEUED_FLOOR_REQUESTS)
                    .with(QUEUED_REQUESTS_PURPOSE, 1)
                    .with(QUEUED_USERS, List.of(ALICE))
                    .with(RESPONSE_STATE, 2),
            FloorMessage.of(RELEASE_MULTI_TALKER).with(USER_ID, ALICE).with(AUDIO_SSRC, 1L));

    private SampleMessages() {}
}
