package org.mcptt.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.mcptt.media.PlaneFixture.eventually;
import static org.mcptt.media.PlaneFixture.voice;

import io.micrometer.core.instrument.Timer;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.event.Event;
import org.mcptt.media.detail.CallDetail;
import org.mcptt.media.floor.BurstEnd;
import org.mcptt.media.preestablished.Splice;
import org.mcptt.media.relay.Transport;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.floor.FloorPackets;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.floor.RejectCause;
import org.mcptt.protocol.sdp.SessionDescription;

/** What the relay tells operators of the packets on its sockets. */
class ObservationTest {
    private static final McpcMessage CONNECT = McpcMessage.connect(new McpcField.SessionIdentity(3, "sip:s@h"));
    /** A quarter lost, and a jitter of 160 ticks. */
    private static final byte[] REPORT =
            HexFormat.of().parseHex("81c9000700000001" + "00000007400000090000100000" + "0000a00000000000000000");

    private final PlaneFixture media = new PlaneFixture(Transport.best(), false);
    private final Queue<Capture> captures = new ConcurrentLinkedQueue<>();
    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final AutoCloseable capturing = Capture.listen(captures::add);
    private final AutoCloseable listening = Event.listen(events::add);
    private final Handset alice = media.handset("alice");
    private final Handset bob = media.handset("bob");

    @AfterEach
    void close() throws Exception {
        media.close();
        capturing.close();
        listening.close();
    }

    private CallDetail detail() {
        return media.plane.detail("call").toCompletableFuture().join().orElseThrow();
    }

    private Timer grants() {
        return media.registry.get("mcptt.floor.grant").timer();
    }

    /** What has crossed the wire to and from one socket. */
    private List<String> capturedAt(DatagramSocket socket) {
        return captures.stream()
                .filter(capture -> capture.remote().equals(socket.getLocalSocketAddress()))
                .map(capture -> {
                    ByteBuffer bytes = ByteBuffer.wrap(capture.bytes());
                    Object type = FloorPackets.read(bytes).isEmpty()
                            ? McpcMessage.read(bytes).get(0).type()
                            : FloorPackets.read(bytes).get(0).type();
                    return (capture.sent() ? "sent " : "got ") + type + " " + capture.call() + " "
                            + (capture.user() == null ? null : capture.user().user());
                })
                .toList();
    }

    @Test
    void floorMessagesAreCapturedWithCallAndUserButVoiceAndReportsAreNot() {
        media.initiate(alice);
        media.join(bob);
        Handset stranger = media.handset("stranger");
        stranger.media = alice.media;
        stranger.send(FloorMessageType.REQUEST);
        Handset.send(alice.floor, REPORT, alice.serverFloorPort());
        alice.takeFloor();
        alice.say(voice(0));
        bob.hear();

        assertThat(capturedAt(alice.floor))
                .containsExactly("sent IDLE call alice", "got REQUEST call alice", "sent GRANTED call alice");
        assertThat(capturedAt(bob.floor)).containsExactly("sent IDLE call bob", "sent TAKEN call bob");
        assertThat(capturedAt(stranger.floor)).containsExactly("got REQUEST call null");
        assertThat(captures).hasSize(6).allMatch(capture -> capture.local().getPort() == alice.serverFloorPort());
        eventually(() ->
                assertThat(events).extracting(Event::kind).containsExactly("media-source-unknown", "floor-granted"));
    }

    @Test
    void aSessionsMessagesBelongToItsCallFromConnectToDisconnect() {
        media.initiate(bob);
        alice.session = media.plane.openSession(alice.sdp(), message -> {});
        alice.session.belongsTo(alice.member.id());
        alice.media = media.call.offer(alice.member);
        Splice splice = alice.session.splice(Optional.of(alice.media.description()));
        SessionDescription answer = splice.answer(alice.media.description(), alice.session.unasked());
        alice.session.send(CONNECT);
        Handset.receive(alice.floor);
        alice.media.answered(answer);
        alice.expect(FloorMessageType.IDLE);
        alice.takeFloor();
        alice.say(voice(0));
        alice.say(voice(1).withPayload(new byte[0]));
        alice.say(voice(2).withPayloadType(101));
        Handset.send(alice.speech, REPORT, alice.serverSpeechPort());
        alice.say(voice(4));
        bob.hear();
        bob.hear();
        splice.close();
        alice.session.send(
                McpcMessage.disconnect(CONNECT.get(McpcField.SESSION_IDENTITY).orElseThrow()));

        eventually(() -> assertThat(capturedAt(alice.floor))
                .containsExactly(
                        "sent CONNECT call alice",
                        "sent IDLE call alice",
                        "got REQUEST call alice",
                        "sent GRANTED call alice",
                        "sent DISCONNECT call alice"));
        assertThat(grants().count()).isOne();
        assertThat(detail().legs().get(1))
                .extracting(CallDetail.Leg::received, CallDetail.Leg::lost, CallDetail.Leg::reported)
                .containsExactly(4L, 1L, new CallDetail.Reported(25, 10));
    }

    @Test
    void anAnchorCapturesBothHopsAndKnowsNoCall() {
        Anchor anchor = media.plane.anchor(alice.sdp()).orElseThrow();
        anchor.use(Anchor.Side.CLIENT, alice.sdp());
        anchor.use(Anchor.Side.PEER, bob.sdp());

        Handset.send(
                alice.floor,
                FloorPackets.write(FloorMessage.of(FloorMessageType.REQUEST)),
                anchor.pass(Anchor.Side.PEER, bob.sdp())
                        .floorControl()
                        .orElseThrow()
                        .port());

        eventually(() -> assertThat(capturedAt(bob.floor)).containsExactly("sent REQUEST null null"));
        assertThat(capturedAt(alice.floor)).containsExactly("got REQUEST null null");
    }

    @Test
    void onlyARequestThatIsGrantedAtOnceIsTimed() {
        media.initiate(alice);
        media.join(bob);
        alice.takeFloor();
        alice.takeFloor();
        bob.send(FloorMessageType.REQUEST);
        bob.expect(FloorMessageType.QUEUE_POSITION_INFO);
        assertThat(detail().queue()).extracting(CallDetail.Waiting::user).containsExactly(bob.member.id());
        alice.send(FloorMessageType.RELEASE);
        bob.expect(FloorMessageType.GRANTED);

        assertThat(detail().queue()).isEmpty();
        assertThat(grants().count()).isOne();
        assertThat(grants().totalTime(TimeUnit.NANOSECONDS)).isPositive();
    }

    @Test
    void theFiguresOutlastTheCallAndNameTheUserBehindAnAnonymousMember() {
        Identity real = Identity.of("sip:real@example.org");
        media.initiate(bob);
        media.call.identify(alice.member.id(), real);
        media.join(alice).takeFloor();
        Handset.send(media.handset("stranger").floor, REPORT, bob.serverFloorPort());
        Handset.send(bob.floor, REPORT, bob.serverFloorPort());
        media.awaitDrops("rtcp", 2);
        IntStream.of(0, 1, 3).forEach(number -> alice.say(voice(number)));
        IntStream.range(0, 3).forEach(number -> bob.hear());
        assertThat(media.plane.portUse()).isEqualTo(new PortUse(998, 1000));
        media.call.close();
        eventually(() -> assertThat(media.plane.portUse().free()).isEqualTo(1000));

        assertThat(detail().legs())
                .extracting(
                        CallDetail.Leg::user,
                        CallDetail.Leg::received,
                        CallDetail.Leg::lossPercent,
                        CallDetail.Leg::sent,
                        CallDetail.Leg::reported)
                .containsExactly(
                        tuple(bob.member.id(), 0L, 0.0, 3L, new CallDetail.Reported(25, 10)),
                        tuple(real, 3L, 25.0, 0L, null));
        assertThat(detail().bursts())
                .extracting(CallDetail.Burst::user, CallDetail.Burst::end)
                .containsExactly(tuple(real, BurstEnd.CALL_ENDED));
        assertThat(bob.expect(FloorMessageType.TAKEN).get(FloorField.GRANTED_PARTY))
                .contains("sip:alice@example.org");
    }

    @Test
    void changedRightsHoldThroughANewOfferAndCanBeGivenBack() {
        media.initiate(alice.asking("mc_queueing;mc_priority=9"));
        media.join(bob);
        alice.takeFloor();

        alice.media.changeRights(new Member(alice.member.id(), 0, false, true, true, true, false));
        assertThat(alice.expect(FloorMessageType.REVOKE).get(FloorField.REJECT_CAUSE))
                .contains(RejectCause.REVOKE_NO_PERMISSION);
        alice.media.reoffer(alice.sdp());
        alice.send(FloorMessageType.REQUEST);
        assertThat(alice.expect(FloorMessageType.DENY).get(FloorField.REJECT_CAUSE))
                .contains(RejectCause.DENY_RECEIVE_ONLY);

        alice.media.changeRights(new Member(alice.member.id(), 20, false, false, true, true, false));
        Handset.send(
                alice.floor,
                FloorPackets.write(FloorMessage.of(FloorMessageType.REQUEST).with(FloorField.PRIORITY, 20)),
                alice.serverFloorPort());
        assertThat(alice.expect(FloorMessageType.GRANTED).get(FloorField.PRIORITY))
                .contains(9);
    }
}
