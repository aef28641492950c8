package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.PlaneFixture.voice;
import static org.mcptt.protocol.floor.FloorMessageType.ACK;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;

import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.sdp.SessionDescription;

class AddressLearningTest {
    private final PlaneFixture server = new PlaneFixture(Transport.best(), true);
    private final Handset alice = server.initiate(server.handset("alice"));
    private final Handset bobInSdp = server.invite(server.handset("bob"));
    private final Handset bob = seenAs(bobInSdp);

    /** The same session, sending from other ports. */
    private Handset seenAs(Handset signalled) {
        Handset translated = server.handset("nat");
        translated.media = signalled.media;
        return translated;
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void repliesGoWhereFloorMessagesAndVoiceComeFrom() {
        bob.takeFloor();
        bob.say(voice(1));
        assertThat(alice.hear()).isEqualTo(voice(1));
        bob.send(RELEASE);
        bob.expect(IDLE);
        alice.takeFloor();
        alice.say(voice(2));
        assertThat(bob.hear()).isEqualTo(voice(2));
    }

    @Test
    void keepAlivesOpenTheWayForAListener() {
        alice.takeFloor();
        bob.say(voice(0).withPayload(new byte[0]));
        bob.say(voice(0).withPayloadType(20));
        server.awaitDrops("payload_type", 1);
        bob.send(ACK);
        assertThat(bob.expect(TAKEN).get(FloorField.GRANTED_PARTY)).contains("sip:alice@example.org");
        alice.say(voice(1));
        assertThat(bob.hear()).isEqualTo(voice(1));
    }

    @Test
    void reportsAndRubbishTeachNothing() {
        Handset other = seenAs(bobInSdp);
        Handset.send(other.floor, HexFormat.of().parseHex("80c9000100000001"), other.serverFloorPort());
        Handset.send(other.floor, new byte[] {1}, other.serverFloorPort());
        bob.takeFloor();
        assertThat(server.call.talker()).contains(bobInSdp.member.id());
    }

    @Test
    void aLearntAddressHoldsUntilANewOffer() {
        bob.takeFloor();
        Handset rebound = seenAs(bobInSdp);
        rebound.send(RELEASE);
        server.awaitDrops("unknown_source", 1);
        bobInSdp.media.reoffer(bobInSdp.sdp());
        rebound.send(RELEASE);
        rebound.expect(IDLE);
    }

    @Test
    void theAddressInTheSdpWinsOverALearntOne() {
        bob.takeFloor();
        bobInSdp.takeFloor();
        bob.send(RELEASE);
        server.awaitDrops("unknown_source", 1);
    }

    @Test
    void aMemberOfAnotherCallCannotMakeTheServerTakeAClientsPlace() {
        CallMedia first = server.call;
        Handset mallory = server.initiate(server.handset("mallory"));
        mallory.media.reoffer(SessionDescription.parse(mallory.sdp()
                .toString()
                .replace("m=application " + mallory.floor.getLocalPort(), "m=application " + bob.serverFloorPort())));
        server.awaitDrops("unknown_source", 1);
        bob.takeFloor();
        assertThat(first.talker()).contains(bobInSdp.member.id());
    }

    @Test
    void eachMemberHasItsOwnPortsUntilItLeaves() {
        assertThat(bob.serverSpeechPort()).isNotEqualTo(alice.serverSpeechPort());
        server.awaitGauge("mcptt.media.ports", 6);
        bob.media.leave();
        bob.media.leave();
        server.awaitGauge("mcptt.media.ports", 4);
    }
}
