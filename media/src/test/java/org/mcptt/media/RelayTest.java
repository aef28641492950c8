package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.media.PlaneFixture.eventually;
import static org.mcptt.media.PlaneFixture.voice;
import static org.mcptt.protocol.floor.FloorMessageType.ACK;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.QUEUE_POSITION_INFO;
import static org.mcptt.protocol.floor.FloorMessageType.RELEASE;
import static org.mcptt.protocol.floor.FloorMessageType.REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;

import io.micrometer.core.instrument.Counter;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.QueueInfo;
import org.mcptt.protocol.floor.RejectCause;
import org.mcptt.protocol.rtp.RtpPacket;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.SessionDescription;

/** That a packet reached nobody is shown by the listeners' next packet being a later one. */
@ParameterizedClass
@MethodSource("org.mcptt.media.PlaneFixture#transports")
class RelayTest {
    private static final byte[] RECEIVER_REPORT = HexFormat.of().parseHex("80c9000100000001");

    private final PlaneFixture server;
    private final Handset alice;
    private final Handset bob;
    private final Handset carol;

    RelayTest(Transport transport) {
        server = new PlaneFixture(transport, false);
        alice = server.initiate(
                server.handset("alice").asking("mc_granted;mc_implicit_request;mc_floor_ssrc=4000000000"));
        bob = server.invite(server.handset("bob"));
        carol = server.join(server.handset("carol"));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theTalkerIsHeardUnchangedAndAQueuedRequestIsServedNext() {
        FloorParameters answer =
                alice.media.description().floorControl().orElseThrow().floorParameters();
        FloorMessage granted = alice.expect(GRANTED);
        assertThat(answer.granted()).isTrue();
        assertThat(granted.ssrc()).isEqualTo(4_000_000_000L);
        assertThat(granted.get(FloorField.AUDIO_SSRC))
                .contains(answer.audioSsrc().orElseThrow());
        assertThat(server.call.talker()).contains(alice.member.id());
        bob.send(REQUEST);
        assertThat(bob.expect(QUEUE_POSITION_INFO).get(FloorField.QUEUE_INFO)).contains(new QueueInfo(1, 0));

        for (int i = 0; i < 50; i++) {
            alice.say(voice(i));
            assertThat(List.of(bob.hear(), carol.hear())).containsOnly(voice(i));
        }
        alice.send(RELEASE);
        bob.expect(GRANTED);
        bob.say(voice(50));
        assertThat(List.of(alice.hear(), carol.hear())).containsOnly(voice(50));
    }

    @Test
    void aReleaseNeverOvertakesTheLastWords() {
        alice.expect(GRANTED);
        for (int turn = 0; turn < 30; turn++) {
            IntStream.range(0, 60).forEach(i -> alice.say(voice(i)));
            alice.send(RELEASE);
            alice.expect(IDLE);
            assertThat(server.drops("no_floor")).isZero();
            IntStream.range(0, 60).forEach(i -> assertThat(bob.hear()).isEqualTo(voice(i)));
            alice.takeFloor();
        }
    }

    @Test
    void hangingUpNeverOvertakesTheLastWords() {
        IntStream.range(0, 60).forEach(i -> alice.say(voice(i)));
        alice.media.leave();
        IntStream.range(0, 60).forEach(i -> assertThat(bob.hear()).isEqualTo(voice(i)));
        bob.expect(IDLE);
        assertThat(server.call.talker()).isEmpty();
    }

    @Test
    void voiceWithoutTheFloorReachesNobody() {
        bob.say(voice(1));
        assertThat(bob.expect(REVOKE).get(FloorField.REJECT_CAUSE)).contains(RejectCause.REVOKE_NO_PERMISSION);
        alice.say(voice(2));
        assertThat(carol.hear()).isEqualTo(voice(2));
        assertThat(server.drops("no_floor")).isEqualTo(1);
        assertThat(server.registry
                        .get("mcptt.floor.rejections")
                        .tags("type", "revoke", "cause", "3")
                        .counter()
                        .count())
                .isEqualTo(1);
    }

    @Test
    void membersThatDifferInTypeOrPackingHearEachOther() {
        Handset aligned = server.invite(server.handset("dave").speaking(Handset.ALIGNED_99));
        Handset retyped = server.join(server.handset("erin").speaking(Handset.EFFICIENT_104));
        RtpPacket efficient = RtpPacket.of(true, 96, 7, 8, 9, HexFormat.of().parseHex("f4ffffffffc040"));
        RtpPacket octets = RtpPacket.of(true, 99, 7, 8, 9, HexFormat.of().parseHex("f04cffffffff01"));

        alice.say(voice(1));
        alice.say(efficient);
        assertThat(aligned.hear()).isEqualTo(octets);
        assertThat(server.drops("malformed")).isEqualTo(1);
        assertThat(List.of(retyped.hear(), retyped.hear()))
                .containsExactly(voice(1).withPayloadType(104), efficient.withPayloadType(104));

        aligned.send(REQUEST);
        alice.send(RELEASE);
        aligned.expect(GRANTED);
        aligned.say(octets);
        assertThat(alice.hear()).isEqualTo(efficient);
    }

    @Test
    void badPacketsAreCountedAndHarmNobody() {
        Handset stranger = server.handset("stranger");
        stranger.media = alice.media;
        stranger.say(voice(1));
        stranger.send(RELEASE);
        Handset.send(alice.speech, new byte[] {1, 2, 3}, alice.serverSpeechPort());
        Handset.send(alice.floor, HexFormat.of().parseHex("84cc0005000000014d435054"), alice.serverFloorPort());
        alice.say(voice(2).withPayload(new byte[3000]));
        alice.say(voice(3).withPayloadType(101));
        alice.send(IDLE);
        Map.of("unknown_source", 2, "malformed", 2, "too_large", 1, "payload_type", 1, "unsupported", 1)
                .forEach(server::awaitDrops);

        alice.say(voice(4));
        assertThat(bob.hear()).isEqualTo(voice(4));
    }

    @Test
    void reportsAndKeepAlivesDoNotUpsetFloorControl() {
        Handset.send(bob.floor, RECEIVER_REPORT, bob.serverFloorPort());
        Handset.send(bob.speech, RECEIVER_REPORT, bob.serverSpeechPort());
        bob.say(voice(1).withPayload(new byte[0]));
        bob.send(ACK);
        server.awaitDrops("rtcp", 2);
        alice.say(voice(2));
        assertThat(carol.hear()).isEqualTo(voice(2));
        assertThat(server.registry.get("mcptt.media.drops").counters().stream()
                        .mapToDouble(Counter::count)
                        .sum())
                .isEqualTo(2);
    }

    @Test
    void theSenderIsKnownByItsAddressAndNotByItsSsrc() {
        long alicesSsrc = alice.expect(GRANTED).get(FloorField.AUDIO_SSRC).orElseThrow();
        Handset.send(
                bob.floor,
                FloorPackets.write(FloorMessage.of(RELEASE).withSsrc(alicesSsrc).withAckRequired(true)),
                bob.serverFloorPort());
        bob.expect(ACK);
        assertThat(server.call.talker()).contains(alice.member.id());
    }

    @Test
    void aClientsOwnSsrcIsAnnouncedButTheServersFloorSsrcIsNot() {
        long serversSsrc = bob.expect(TAKEN).ssrc();
        Handset.send(bob.floor, FloorPackets.write(FloorMessage.of(REQUEST).withSsrc(1234)), bob.serverFloorPort());
        Handset.send(
                carol.floor, FloorPackets.write(FloorMessage.of(REQUEST).withSsrc(serversSsrc)), bob.serverFloorPort());
        alice.send(RELEASE);
        assertThat(alice.expect(TAKEN).get(FloorField.AUDIO_SSRC)).contains(1234L);
        bob.send(RELEASE);
        assertThat(alice.expect(TAKEN).get(FloorField.AUDIO_SSRC).orElseThrow()).isNotEqualTo(serversSsrc);
    }

    @Test
    void theSsrcOfAClientsVoiceCountsOverThatOfItsRequests() {
        alice.say(voice(1));
        alice.send(RELEASE);
        alice.expect(IDLE);
        Handset.send(alice.floor, FloorPackets.write(FloorMessage.of(REQUEST).withSsrc(1234)), alice.serverFloorPort());
        assertThat(alice.expect(GRANTED).get(FloorField.AUDIO_SSRC)).contains(voice(1).ssrc());
    }

    @Test
    void aNewOfferNeverOvertakesTheWordsFromTheOldAddress() {
        IntStream.range(0, 60).forEach(i -> alice.say(voice(i)));
        alice.media.reoffer(server.handset("alice").sdp());
        IntStream.range(0, 60).forEach(i -> assertThat(bob.hear()).isEqualTo(voice(i)));
    }

    @Test
    void aFloodIsCutToTheRateLimit() {
        byte[] ack = FloorPackets.write(FloorMessage.of(ACK));
        ByteBuffer many = ByteBuffer.allocate(150 * ack.length);
        IntStream.range(0, 150).forEach(i -> many.put(ack));
        eventually(() -> {
            IntStream.range(0, 15).forEach(i -> Handset.send(bob.floor, many.array(), bob.serverFloorPort()));
            assertThat(server.drops("rate_limit")).isPositive();
        });
        alice.say(voice(1));
        assertThat(carol.hear()).isEqualTo(voice(1));
    }

    @Test
    void anInvitedMemberIsOutsideUntilItsAnswerCanBeUsed() {
        Handset dave = server.handset("dave");
        dave.media = server.call.offer(dave.member);
        assertThat(server.call.accepts(dave.speaking(Handset.PCMU).sdp())).isFalse();
        assertThat(dave.media.answered(dave.sdp())).isFalse();
        alice.say(voice(1));
        bob.hear();
        assertThat(dave.media.answered(dave.speaking(Handset.EFFICIENT_96).sdp()))
                .isTrue();
        alice.say(voice(2));
        assertThat(dave.expect(TAKEN).get(FloorField.GRANTED_PARTY)).contains("sip:alice@example.org");
        assertThat(dave.hear()).isEqualTo(voice(2));
    }

    @Test
    void aNewOfferMovesAMemberOrPutsItOnHold() {
        Handset moved = server.handset("bob");
        bob.media.reoffer(moved.sdp());
        moved.expect(TAKEN);
        carol.media.reoffer(SessionDescription.parse(carol.sdp().toString().replace("t=0 0", "a=inactive")));
        alice.say(voice(1));
        assertThat(moved.hear()).isEqualTo(voice(1));
        carol.media.reoffer(carol.sdp());
        alice.say(voice(2));
        assertThat(carol.hear()).isEqualTo(voice(2));
        bob.send(REQUEST);
        server.awaitDrops("unknown_source", 1);
    }

    @Test
    void anAddressStaysWithItsFirstUserAndGoesToThatUsersNewestSession() {
        server.call.answer(server.handset("mallory").member, CallMedia.Entry.JOINING, bob.sdp());
        MemberMedia lost = bob.media;
        server.join(bob);
        alice.say(voice(1));
        alice.say(voice(2));
        assertThat(List.of(bob.hear(), bob.hear())).containsExactly(voice(1), voice(2));
        alice.send(RELEASE);
        bob.takeFloor();
        lost.leave();
        bob.say(voice(3));
        assertThat(alice.hear()).isEqualTo(voice(3));
        assertThat(server.call.talker()).contains(bob.member.id());
    }

    @Test
    void aListenerThatHasVanishedHoldsNobodyUp() {
        bob.close();
        for (int i = 0; i < 5; i++) {
            alice.say(voice(i));
            assertThat(carol.hear()).isEqualTo(voice(i));
        }
    }
}
