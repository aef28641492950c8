package org.mcptt.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.media.PlaneFixture.voice;

import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.media.preestablished.Splice;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.ice.IceCredentials;
import org.mcptt.protocol.sdp.FloorParameters;
import org.mcptt.protocol.sdp.SessionDescription;

/** The ports of a pre-established session, and their links to calls. */
class SessionRelayTest {
    private static final McpcMessage CONNECT = McpcMessage.connect(new McpcField.SessionIdentity(3, "sip:s@h"));
    private static final String ICE = "a=ice-ufrag:%s\na=ice-pwd:0123456789012345678901\nm=audio";

    private final BlockingQueue<McpcMessage> acknowledgements = new LinkedBlockingQueue<>();
    private PlaneFixture fixture = new PlaneFixture(Transport.best(), false);
    private Splice splice;

    @AfterEach
    void close() {
        fixture.close();
    }

    private void use(PlaneFixture other) {
        fixture.close();
        fixture = other;
    }

    private Handset preEstablish(Handset handset, SessionDescription offer) {
        handset.session = fixture.plane.openSession(offer, acknowledgements::add);
        return handset;
    }

    private Handset preEstablish(Handset handset) {
        return preEstablish(handset, handset.sdp());
    }

    private void join(Handset handset) {
        splice = handset.session.splice(Optional.empty());
        handset.media =
                fixture.call.answer(handset.member, CallMedia.Entry.JOINING, splice.offer(handset.session.unasked()));
        splice.answered(handset.media.description());
        handset.session.send(CONNECT);
    }

    private static void expectConnect(DatagramSocket socket) {
        assertThat(McpcMessage.read(ByteBuffer.wrap(Handset.receive(socket)))).containsExactly(CONNECT);
    }

    @ParameterizedTest
    @MethodSource("org.mcptt.media.PlaneFixture#transports")
    void aCallThatHasNotLetGoOfTheSessionIsCutOffFromItsNextCall(Transport transport) {
        use(new PlaneFixture(transport, false));
        Handset alice = preEstablish(fixture.handset("alice"));
        Handset bob = fixture.initiate(fixture.handset("bob"));
        Handset witness = fixture.join(fixture.handset("witness"));
        join(alice);
        expectConnect(alice.floor);
        alice.expect(FloorMessageType.IDLE);
        splice.close();
        Handset carol = fixture.initiate(fixture.handset("carol"));
        join(alice);
        expectConnect(alice.floor);

        bob.takeFloor();
        bob.say(voice(1));
        assertThat(witness.hear()).isEqualTo(voice(1));
        carol.takeFloor();
        carol.say(voice(2));

        assertThat(alice.expect(FloorMessageType.TAKEN).get(FloorField.GRANTED_PARTY))
                .contains("sip:carol@example.org");
        assertThat(alice.hear()).isEqualTo(voice(2));
    }

    @Test
    void aTalkersLastWordsGoBeforeItsRelease() {
        Handset alice = preEstablish(fixture.handset("alice"));
        Handset bob = fixture.initiate(fixture.handset("bob"));
        join(alice);
        expectConnect(alice.floor);

        for (int turn = 0; turn < 100; turn++) {
            alice.takeFloor();
            alice.say(voice(turn));
            alice.send(FloorMessageType.RELEASE);
            assertThat(bob.hear()).isEqualTo(voice(turn));
            alice.expect(FloorMessageType.IDLE);
        }
    }

    @Test
    void everyControlMessageHasTheSsrcThatTheClientAskedFor() {
        Handset alice = preEstablish(fixture.handset("alice").asking("mc_floor_ssrc=4294967295"));
        fixture.initiate(fixture.handset("bob"));
        join(alice);

        assertThat(ByteBuffer.wrap(Handset.receive(alice.floor)).getInt(4)).isEqualTo(-1);
        assertThat(alice.expect(FloorMessageType.IDLE).ssrc()).isEqualTo(4_294_967_295L);
        long ours = alice.session.description().floorParameters().floorSsrc().orElseThrow();
        Handset.send(
                alice.floor,
                FloorPackets.write(FloorMessage.of(FloorMessageType.REQUEST).withSsrc(ours)),
                alice.serverFloorPort());
        assertThat(alice.expect(FloorMessageType.GRANTED)
                        .get(FloorField.AUDIO_SSRC)
                        .orElseThrow())
                .isNotEqualTo(ours);
    }

    @Test
    void aStrangerIsNotHeardAndAClientThatMakesUpAJointGetsNothing() {
        Handset alice = preEstablish(fixture.handset("alice"));
        Handset bob = fixture.initiate(fixture.handset("bob"));
        Handset forger = fixture.handset("forger");
        forger.media = fixture.call.answer(
                forger.member, CallMedia.Entry.JOINING, forger.sdp().plus(List.of("x-mcptt-joint:1")));

        Handset.send(bob.floor, McpcMessage.acknowledge(1).toBytes(1), alice.serverFloorPort());
        forger.send(FloorMessageType.REQUEST);

        fixture.awaitDrops("unknown_source", 2);
        assertThat(acknowledgements).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"80c9000100000001", "001100002112a442000000000000000000000001", "801400010000000000000001"})
    void aClientBehindANatIsLearntFromItsKeepAlives(String keepAlive) {
        use(new PlaneFixture(Transport.best(), true));
        Handset alice =
                preEstablish(fixture.handset("alice"), fixture.handset("inside").sdp());
        Handset bob = fixture.initiate(fixture.handset("bob"));

        Handset.send(alice.speech, HexFormat.of().parseHex(keepAlive), alice.serverSpeechPort());
        Handset.send(alice.floor, HexFormat.of().parseHex(keepAlive), alice.serverFloorPort());
        join(alice);

        expectConnect(alice.floor);
        bob.takeFloor();
        bob.say(voice(1));
        assertThat(alice.hear()).isEqualTo(voice(1));
    }

    @Test
    void aSessionWithNoControlLineHasCallControlOnItsRtcpPort() {
        Handset alice = fixture.handset("alice");
        preEstablish(alice, withRtcpAlone(alice));

        alice.session.send(CONNECT);

        assertThat(alice.session.firstAnswer().media()).hasSize(1);
        expectConnect(alice.floor);

        Handset moved = fixture.handset("moved");
        alice.session.changeInCall(withRtcpAlone(moved), FloorParameters.NONE);
        alice.session.send(CONNECT);
        expectConnect(moved.floor);
    }

    private static SessionDescription withRtcpAlone(Handset handset) {
        return SessionDescription.parse(
                handset.sdp().toString().replaceAll("(?s)m=application.*", "a=rtcp:" + handset.floor.getLocalPort()));
    }

    @Test
    void aHoldEndsWithItsCallAndAResumedStreamStaysSo() {
        Handset alice = fixture.handset("alice");
        preEstablish(alice, directed(alice, "inactive"));

        alice.session.changeInCall(alice.sdp(), FloorParameters.NONE);
        alice.session.changeInCall(directed(alice, "recvonly"), FloorParameters.NONE);
        assertThat(alice.session.description().toString()).contains("a=sendonly");

        alice.session.splice(Optional.empty());
        assertThat(alice.session.description().toString()).contains("a=sendrecv");
        assertThat(alice.session.referred(Optional.empty(), true).toString()).contains("a=sendrecv");
    }

    private static SessionDescription directed(Handset handset, String direction) {
        return SessionDescription.parse(handset.sdp()
                .toString()
                .replace("a=sendrecv", "a=x")
                .replace("m=audio", "a=" + direction + "\nm=audio"));
    }

    @Test
    void aSessionWithoutFloorControlHasItInGroupCallsAloneAndElsewhereGetsNoFloorMessage() {
        Handset alice = preEstablish(fixture.handset("alice").asking("mc_no_floor_ctrl"));
        Handset bob = fixture.initiate(fixture.handset("bob"));
        join(alice);
        expectConnect(alice.floor);
        bob.takeFloor();
        bob.say(voice(1));
        assertThat(alice.hear()).isEqualTo(voice(1));
        alice.session.send(CONNECT);

        expectConnect(alice.floor);
        assertThat(alice.session.referred(Optional.empty(), true).wantsFloorControl())
                .isTrue();
        assertThat(alice.session.referred(Optional.empty(), false).wantsFloorControl())
                .isFalse();
    }

    @Test
    void sessionsLeaveAQuarterOfThePortsToCalls() {
        use(new PlaneFixture(Transport.best(), false, PlaneFixture.FIRST_PORT, PlaneFixture.FIRST_PORT + 7));
        Handset alice = fixture.handset("alice");
        for (int i = 0; i < 3; i++) {
            preEstablish(alice);
        }

        assertThatThrownBy(() -> preEstablish(alice))
                .hasMessageContaining("500")
                .hasMessageContaining("their share");
        fixture.initiate(fixture.handset("bob"));
        alice.session.close();
        alice.session.close();
        fixture.awaitGauge("mcptt.media.ports", 6);
        preEstablish(alice);
        assertThatThrownBy(() -> preEstablish(alice)).hasMessageContaining("their share");
    }

    private static SessionDescription withCandidates(Handset handset, String ufrag) {
        return SessionDescription.parse(
                handset.sdp()
                        .toString()
                        .replace("m=audio", ICE.formatted(ufrag))
                        .replace(
                                "m=application",
                                "a=candidate:1 1 UDP 1 127.0.0.1 1 typ host\na=candidate:1 2 UDP 1 127.0.0.1 2 typ host\nm=application"));
    }

    /** Sends a check that nominates, and returns the type of the response. */
    private static int check(DatagramSocket from, int port, IceCredentials server, int component)
            throws GeneralSecurityException {
        byte[] username = (server.ufrag() + ":abc").getBytes(UTF_8);
        ByteBuffer request = ByteBuffer.allocate(72)
                .putInt(0x0001_0034)
                .putInt(0x2112A442)
                .put(new byte[12])
                .putInt(0x0006_000C)
                .put(username)
                .putInt(0x0024_0004)
                .putInt(0x6E00_0100 - component)
                .putInt(0x0025_0000);
        Mac mac = Mac.getInstance("HmacSHA1");
        mac.init(new SecretKeySpec(server.password().getBytes(UTF_8), "HmacSHA1"));
        mac.update(request.array(), 0, request.position());
        Handset.send(from, request.putInt(0x0008_0014).put(mac.doFinal()).array(), port);
        return ByteBuffer.wrap(Handset.receive(from)).getShort();
    }

    @Test
    void anOfferWithCandidatesGetsALiteAnswerAndTheMediaGoWhereItsChecksNominate() throws GeneralSecurityException {
        Handset inside = fixture.handset("inside");
        Handset alice = preEstablish(fixture.handset("alice"), withCandidates(inside, "abc1"));
        Handset other = fixture.handset("other");
        SessionDescription answer = alice.session.firstAnswer();
        IceCredentials server = IceCredentials.in(answer).orElseThrow();
        int speech = alice.serverSpeechPort();

        assertThat(answer.attributes()).contains("ice-lite");
        assertThat(answer.media().get(0).attribute("candidate"))
                .containsExactly(
                        "1 1 UDP 2130706431 127.0.0.1 " + speech + " typ host",
                        "1 2 UDP 2130706430 127.0.0.1 " + (speech + 1) + " typ host");
        assertThat(answer.media().get(1).attribute("candidate"))
                .containsExactly("1 1 UDP 2130706431 127.0.0.1 " + (speech + 1) + " typ host");
        assertThat(check(alice.speech, speech, server, 1)).isEqualTo(0x0101);
        assertThat(check(alice.floor, speech + 1, server, 1)).isEqualTo(0x0101);
        assertThat(check(other.speech, speech + 1, server, 2))
                .as("the RTCP of speech")
                .isEqualTo(0x0101);
        assertThat(check(other.floor, speech + 1, new IceCredentials(server.ufrag(), "guessed"), 1))
                .isEqualTo(0x0111);
        assertThat(IceCredentials.in(alice.session.change(withCandidates(other, "abc1"))))
                .contains(server);

        Handset bob = fixture.initiate(fixture.handset("bob"));
        join(alice);
        expectConnect(alice.floor);
        bob.takeFloor();
        bob.say(voice(1));
        assertThat(alice.hear()).isEqualTo(voice(1));

        IceCredentials restarted = IceCredentials.in(alice.session.change(withCandidates(other, "abc2")))
                .orElseThrow();
        assertThat(restarted).isNotEqualTo(server);
        assertThat(check(inside.speech, speech, restarted, 1)).isEqualTo(0x0101);
        bob.say(voice(2));
        assertThat(inside.hear()).isEqualTo(voice(2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClientThatMovesWithoutCandidatesLeavesItsNominationBehind(boolean inAnswer) throws GeneralSecurityException {
        Handset alice = fixture.handset("alice");
        preEstablish(alice, withCandidates(alice, "abc1"));
        IceCredentials server = IceCredentials.in(alice.session.firstAnswer()).orElseThrow();
        assertThat(check(alice.floor, alice.serverFloorPort(), server, 1)).isEqualTo(0x0101);
        Handset moved = fixture.handset("moved");

        if (inAnswer) {
            alice.session.answered(moved.sdp());
        } else {
            alice.session.move(moved.sdp());
        }
        alice.session.send(CONNECT);

        expectConnect(moved.floor);
    }

    @Test
    void aCheckThatFollowsTheAnswerAtOnceMeetsTheNewCredentials() throws GeneralSecurityException {
        Handset alice = fixture.handset("alice");
        preEstablish(alice, withCandidates(alice, "abc0"));
        fixture.initiate(fixture.handset("bob"));
        join(alice);
        expectConnect(alice.floor);

        for (int restart = 1; restart <= 40; restart++) {
            IceCredentials fresh = IceCredentials.in(alice.session.change(withCandidates(alice, "abc" + restart)))
                    .orElseThrow();

            assertThat(check(alice.speech, alice.serverSpeechPort(), fresh, 1)).isEqualTo(0x0101);
        }
    }
}
