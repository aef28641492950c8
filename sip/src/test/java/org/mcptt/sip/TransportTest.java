package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.sip.Examples.ALICE;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.SERVICE;
import static org.mcptt.sip.Examples.body;
import static org.mcptt.sip.Examples.info;
import static org.mcptt.sip.Examples.invitation;
import static org.mcptt.sip.Examples.largeInvitation;
import static org.mcptt.sip.Examples.text;

import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.session.Leg;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.SipClient;

class TransportTest {
    @RegisterExtension
    static final Rig RIG = new Rig(Rig.T1, true);

    private final Peer peer = RIG.peer();
    private final Procedure procedure = new Procedure();

    private CompletableFuture<Optional<Refusal>> message(String nextHop, String content) {
        return RIG.client()
                .message(nextHop, SERVICE, ALICE, NO_HEADERS, text(content))
                .toCompletableFuture();
    }

    @Test
    void aLargeDatagramIsAccepted() {
        peer.converse().send("MESSAGE", NO_HEADERS, text("x".repeat(40_000)));
        IncomingRequest request = RIG.incoming.next(IncomingRequest.class);
        assertThat(request.request().bodies().parts().get(0).content()).hasSize(40_000);
        request.accept(NO_HEADERS, Bodies.NONE);
        peer.expect(200);
    }

    @Test
    void aSmallRequestGoesByUdpAndALargeOneByTcpWithItsCancelAndAck() throws IOException {
        peer.listening();
        message(peer.uri(), "small");
        Received small = peer.expect("MESSAGE");
        assertThat(small.transport()).isEqualTo("UDP");
        small.respond(200);

        Leg callee = RIG.client().invite(peer.uri() + ";transport=udp", largeInvitation(), procedure);
        Received invite = peer.expect("INVITE");
        invite.respond(180);
        callee.release();
        Received cancel = peer.expect("CANCEL");
        cancel.respond(200);
        invite.respond(487);
        assertThat(List.of(invite, cancel, peer.expect("ACK"))).allSatisfy(request -> {
            assertThat(request.transport()).isEqualTo("TCP");
            assertThat(request.header("Via")).startsWith("SIP/2.0/TCP ").isEqualTo(invite.header("Via"));
        });
    }

    @Test
    void whenTheConnectionIsRefusedALargeRequestGoesByUdpAndIsRepeated() {
        Leg callee = RIG.client().invite(peer.uri(), largeInvitation(), procedure);
        Received invite = peer.expect("INVITE");
        assertThat(invite.header("Via")).startsWith("SIP/2.0/UDP ");
        peer.copies.next().respond(200, NO_HEADERS, body(PEER_SDP));
        peer.expect("ACK");
        callee.release();
        peer.expect("BYE").respond(200);
    }

    @Test
    void aRequestThatCanGoNeitherWayIs503() {
        assertThat(message(peer.uri() + ";transport=tcp", "small").join())
                .map(Refusal::status)
                .contains(503);
        assertThat(message(peer.uri(), "x".repeat(70_000)).join())
                .map(Refusal::status)
                .contains(503);
    }

    @Test
    void overTcpARequestIsSentOnceAndTheConnectionOutlastsTheRinging() throws IOException {
        peer.listening();
        RIG.client().invite(peer.uri() + ";transport=tcp", invitation(), procedure);
        Received ringing = peer.expect("INVITE");
        ringing.respond(180);
        assertThat(message(peer.uri() + ";transport=tcp", "unanswered").join())
                .map(Refusal::status)
                .contains(408);
        peer.expect("MESSAGE");
        assertThat(peer.copies.rest()).isEmpty();
        assertThat(peer.hungUpOn).hasValue(0);
        ringing.respond(486);
        peer.expect("ACK");
        await().atMost(Inbox.PATIENCE).until(() -> peer.hungUpOn.get() == 1);
    }

    @Test
    void aHostNameIsLookedUp() {
        CompletableFuture<Optional<Refusal>> outcome = message("sip:localhost:" + peer.port(), "hello");
        peer.expect("MESSAGE").respond(200);
        assertThat(outcome.join()).isEmpty();
    }

    @Test
    void theConnectionThatAClientOpenedCarriesRequestsToIt() throws IOException {
        Rig.Call call = RIG.callFrom(peer.connected());
        message(peer.uri(), "hello");
        Received message = peer.expect("MESSAGE");
        message.respond(200);
        call.leg().release();
        Received bye = peer.expect("BYE");
        bye.respond(200);
        assertThat(List.of(call.setUp(), message, bye))
                .extracting(Received::transport)
                .containsOnly("TCP");
    }

    @Test
    void ofTwoConnectionsWithOnePortInViaTheNextHopPicksItsOwn() throws IOException {
        Peer neighbour = RIG.peer().connected();
        peer.connected().converse().send("OPTIONS");
        peer.expect(200);
        neighbour.converse().send("OPTIONS", "Via", peer.newVia() + ";rport");
        String port = HeaderValue.parse(neighbour.expect(200).header("Via"))
                .parameter("rport")
                .orElseThrow();

        message(peer.uri() + ";transport=tcp;" + SipClient.CONNECTION + "=" + port, "hello");
        neighbour.expect("MESSAGE").respond(200);

        message(peer.uri() + ";transport=tcp;" + SipClient.CONNECTION + "=1", "once that connection has gone");
        peer.expect("MESSAGE").respond(200);
    }

    @Test
    void aResponseWhoseConnectionHasClosedOpensAnother() throws IOException {
        await().atMost(Inbox.PATIENCE).until(() -> RIG.gauge("connections") == 0);
        peer.listening().connected().converse().send("MESSAGE");
        IncomingRequest request = RIG.incoming.next(IncomingRequest.class);
        peer.dropConnections();
        await().atMost(Inbox.PATIENCE).until(() -> RIG.gauge("connections") == 0);
        request.accept(NO_HEADERS, Bodies.NONE);
        assertThat(peer.expect(200).transport()).isEqualTo("TCP");
    }

    @Test
    void aDirectClientIsReachedWhereItCameFromWhateverItsContactSays() {
        RIG.trusted = false;
        Peer other = RIG.peer();
        Rig.Call call = RIG.callFrom(peer, "Contact", "<" + other.uri() + ">");
        call.leg().release();
        call.expectBye();

        Rig.Call back = RIG.callTo(peer, "Contact", "<" + other.uri() + ">");
        back.leg().release();
        back.expectBye();
        assertThat(other.inbox.rest()).isEmpty();
    }

    @Test
    void aResponseGoesToThePortInViaUnlessRportAsksOtherwise() {
        Peer other = RIG.peer();
        peer.converse().send("OPTIONS", "Via", other.newVia());
        other.expect(200);
        RIG.servlet = request -> request.refuse(Refusal.of(403));
        peer.converse().send("MESSAGE", "Via", other.newVia() + ";rport");
        assertThat(peer.expect(403).header("Via")).endsWith(";received=127.0.0.1;rport=" + peer.port());
    }

    @Test
    void aMessageMayArriveOneByteAtATime() throws IOException {
        peer.connected();
        for (byte each :
                peer.converse().build("MESSAGE", NO_HEADERS, text("Zürich")).toBytes()) {
            peer.send(new byte[] {each});
        }
        IncomingRequest request = RIG.incoming.next(IncomingRequest.class);
        assertThat(request.request().bodies().parts().get(0).text()).isEqualTo("Zürich");
        request.accept(NO_HEADERS, Bodies.NONE);
        peer.expect(200);
    }

    @Test
    void contentLengthCountsBytes() throws IOException {
        peer.listening();
        McpttInfo info = info("<mcptt-client-id><mcpttString>Zürich-소방</mcpttString></mcptt-client-id>");
        for (int i = 0; i < 2; i++) {
            RIG.client().invite(peer.uri() + ";transport=tcp", invitation(info, NO_HEADERS), procedure);
        }
        for (Received invite : List.of(peer.expect("INVITE"), peer.expect("INVITE"))) {
            assertThat(invite.message().toString()).contains("Zürich-소방");
            invite.respond(486);
            peer.expect("ACK");
        }
        assertThat(peer.accepted).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({"262145, 513", "many, 400"})
    void aStreamThatCannotBeFramedIsRefusedAndClosed(String length, int status) throws IOException {
        peer.connected();
        peer.send(peer.converse()
                .build("MESSAGE", NO_HEADERS, Bodies.NONE)
                .toString()
                .replace("Content-Length: 0", "Content-Length: " + length));
        peer.expect(status);
        await().atMost(Inbox.PATIENCE).until(() -> peer.hungUpOn.get() == 1);
    }

    @Test
    void aPeerThatNeverReadsStallsNobody() throws IOException {
        try (ServerSocket deaf = new ServerSocket(0, 50, Peer.LOOPBACK)) {
            List<CompletableFuture<Optional<Refusal>>> stuck = IntStream.range(0, 100)
                    .mapToObj(i -> message("sip:127.0.0.1:" + deaf.getLocalPort(), "x".repeat(200_000)))
                    .toList();
            RIG.callTo(peer).hangUp();
            assertThat(stuck)
                    .extracting(outcome -> outcome.join().orElseThrow().status())
                    .contains(503)
                    .isSubsetOf(408, 503);
        }
    }
}
