package org.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.mcptt.sip.Examples.ALICE;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.SERVICE;
import static org.mcptt.sip.Examples.body;
import static org.mcptt.sip.Examples.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.event.Capture;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Update;
import org.mcptt.domain.session.Watch;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.sip.tls.TlsOptions;
import org.mcptt.sip.usage.SipClient;

class TlsTest {
    private static final int PORT = Rig.freePort();
    private static final String SERVER = "127.0.0.1:" + PORT;

    @TempDir
    static Path folder;

    private static Certificates files;

    @RegisterExtension
    static final Rig RIG = new Rig(Duration.ofMillis(200), false).withTls(() -> {
        files = new Certificates(folder);
        files.authority("ca", Certificates.EC);
        files.authority("stranger", Certificates.EC);
        files.issue("server", "ca", "IP:127.0.0.1");
        files.issue("peer", "ca", "IP:127.0.0.1");
        files.issue("named", "ca", "DNS:localhost");
        return options(PORT, TlsOptions.ClientAuth.REQUIRED, false);
    });

    private final Peer peer = RIG.peer();
    private final SSLContext trusted = files.context("peer", "ca");

    private static TlsOptions options(int port, TlsOptions.ClientAuth clientAuth, boolean only) {
        return new TlsOptions(port, port, files.context("server", "ca"), clientAuth, only);
    }

    private static Optional<Refusal> message(SipClient client, String nextHop) {
        Inbox<Optional<Refusal>> outcomes = new Inbox<>();
        client.message(nextHop, SERVICE, ALICE, NO_HEADERS, text("one")).thenAccept(outcomes::add);
        return outcomes.next();
    }

    /** Whether openssl, as a client, gets a 200 for OPTIONS. */
    private boolean opensslIsServed(int port, String arguments) throws IOException {
        Process client = files.start(
                "s_client -quiet -verify_return_error -CAfile ca.pem -connect 127.0.0.1:" + port + arguments);
        client.onExit()
                .completeOnTimeout(client, Inbox.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .thenRun(client::destroy);
        try (BufferedReader output = client.inputReader()) {
            client.getOutputStream()
                    .write(peer.converse()
                            .build("OPTIONS", NO_HEADERS, Bodies.NONE)
                            .toBytes());
            client.getOutputStream().flush();
            return output.lines().anyMatch("SIP/2.0 200 OK"::equals);
        } catch (IOException | UncheckedIOException ended) {
            return false;
        } finally {
            client.destroy();
        }
    }

    @Test
    void opensslIsServedOnlyWithATrustedCertificateAndTls12OrLater() throws IOException {
        assertThat(opensslIsServed(PORT, " -tls1_3 -cert peer.pem -key peer.key"))
                .isTrue();
        assertThat(opensslIsServed(PORT, " -tls1_2 -cert peer.pem -key peer.key"))
                .isTrue();
        assertThat(opensslIsServed(PORT, " -tls1_1 -cipher DEFAULT@SECLEVEL=0 -cert peer.pem -key peer.key"))
                .isFalse();
        assertThat(opensslIsServed(PORT, " -cert stranger.pem -key stranger.key"))
                .isFalse();
        assertThat(opensslIsServed(PORT, "")).isFalse();
    }

    @Test
    void whatPassesOverTlsIsCapturedInClear() throws Exception {
        List<Capture> captured = new CopyOnWriteArrayList<>();
        Rig.Call call;
        AutoCloseable listening = Capture.listen(captured::add);
        try (listening) {
            call = RIG.callFrom(peer.connected(trusted, PORT).listening(trusted));
        }
        assertThat(captured)
                .filteredOn(capture -> new String(capture.bytes(), StandardCharsets.UTF_8)
                        .contains(call.setUp().header("Call-ID")))
                .extracting(
                        capture -> capture.transport() + " " + capture.local().getPort() + " " + capture.sent() + " "
                                + SipMessage.parse(capture.bytes()).status())
                .containsSubsequence("TLS " + PORT + " false 0", "TLS " + PORT + " true 200");
        call.leg().release();
        peer.expect("BYE").respond(200);
    }

    @Test
    void aCallThatCameOverTlsStaysThereThoughItsContactDoesNotSaySo() throws IOException {
        Rig.Call call = RIG.callFrom(peer.connected(trusted, PORT).listening(trusted));
        assertThat(call.setUp().header("Via")).startsWith("SIP/2.0/TLS ");
        assertThat(call.setUp().header("Contact")).startsWith("<sip:" + SERVER + ";transport=tls>;");
        peer.dropConnections();
        await().atMost(Inbox.PATIENCE).until(() -> RIG.gauge("connections") == 0);
        call.leg().update(new Update(Examples.sdp(20_002), McpttInfo.EMPTY, NO_HEADERS), reply -> {});
        Received change = peer.expect("INVITE");
        assertThat(change.header("Contact")).startsWith("<sip:" + SERVER + ";transport=tls>;");
        change.respond(200, NO_HEADERS, body(PEER_SDP));
        assertThat(peer.expect("ACK").transport()).isEqualTo("TLS");
        call.leg().release();
        Received bye = peer.expect("BYE");
        assertThat(bye.transport()).isEqualTo("TLS");
        assertThat(bye.header("Via")).startsWith("SIP/2.0/TLS " + SERVER + ";branch=");
        bye.respond(200);
    }

    @Test
    void aSipsRequestGetsASipsContactAndIsRefusedInClearText() throws IOException {
        SipHeaders sips = SipHeaders.of("Contact", "<sips:alice@" + peer.hostPort() + ">");
        Conversation dialog = peer.converse();
        UnaryOperator<String> secured = request -> request.replaceFirst(" sip:", " sips:");
        peer.send(secured.apply(dialog.build("MESSAGE", NO_HEADERS, Bodies.NONE).toString()));
        peer.expect(416);
        peer.connected(trusted, PORT)
                .send(secured.apply(dialog.build("INVITE", sips, body(PEER_SDP)).toString()));
        Leg leg = RIG.takeInvite(new Procedure());
        leg.accept(Examples.acceptance());
        assertThat(dialog.ack(dialog.enter(peer.expect(200))).header("Contact")).startsWith("<sips:" + SERVER + ">;");
        leg.release();
        Received bye = peer.expect("BYE");
        assertThat(bye.transport()).isEqualTo("TLS");
        bye.respond(200);
    }

    @ParameterizedTest
    @CsvSource({
        "sip:%s;transport=tls, <sip:session@%s;transport=tls;gr=session>",
        "sips:%s, <sips:session@%s;gr=session>"
    })
    void aCallGoesOutOverTlsAndSoDoesTheEndOfALateFork(String hop, String contact) throws IOException {
        peer.listening(trusted);
        Identity focus = Identity.of("sip:session@127.0.0.1:" + RIG.port);
        Invitation invitation =
                new Invitation(ALICE, SERVICE, McpttInfo.EMPTY, Examples.SERVER_SDP, focus, false, null, NO_HEADERS);
        Procedure inviter = new Procedure();
        Leg leg = RIG.client().invite(hop.replace("%s", peer.hostPort()), invitation, inviter);
        Received invite = peer.expect("INVITE");
        assertThat(invite.header("Via")).startsWith("SIP/2.0/TLS " + SERVER + ";branch=");
        assertThat(invite.header("Contact")).startsWith(contact.replace("%s", SERVER));
        invite.respond(200, NO_HEADERS, body(PEER_SDP));
        assertThat(peer.expect("ACK").transport()).isEqualTo("TLS");
        inviter.heard.next(Acceptance.class);
        invite.back()
                .accept(invite.response("200 OK", "late", NO_HEADERS, body(PEER_SDP))
                        .toBytes());
        assertThat(peer.expect("ACK").transport()).isEqualTo("TLS");
        leg.release();
        for (int i = 0; i < 2; i++) {
            Received bye = peer.expect("BYE");
            assertThat(bye.transport()).isEqualTo("TLS");
            bye.respond(200);
        }
        assertThat(peer.accepted).hasValue(1);
    }

    @Test
    void answersThatComeAfterTheCallAreAcknowledgedOverTls() throws IOException {
        Procedure inviter = new Procedure();
        Leg leg = RIG.client().invite(peer.listening(trusted).uri() + ";transport=tls", Examples.invitation(), inviter);
        Received invite = peer.expect("INVITE");
        invite.respond(200, NO_HEADERS, body(PEER_SDP));
        Received ack = peer.expect("ACK");
        inviter.heard.next(Acceptance.class);
        leg.release();
        peer.expect("BYE").respond(200);
        await().atMost(Inbox.PATIENCE).until(() -> RIG.gauge("sessions") == 0);

        invite.respond(200, NO_HEADERS, body(PEER_SDP));
        // In clear text it would have another Via, and so be no copy.
        await().atMost(Inbox.PATIENCE)
                .until(() -> peer.copies.rest().stream()
                        .anyMatch(copy -> copy.header("Via").equals(ack.header("Via"))));

        peer.send(invite.response("200 OK", "late", NO_HEADERS, body(PEER_SDP)).toBytes());
        assertThat(peer.expect("ACK").transport()).isEqualTo("TLS");
        Received bye = peer.expect("BYE");
        assertThat(bye.transport()).isEqualTo("TLS");
        bye.respond(200);
    }

    @Test
    void aSubscriptionStaysOnTls() throws IOException {
        SubscriberTest.Heard heard = new SubscriberTest.Heard();
        SipHeaders event = SipHeaders.of("Event", "presence");
        Watch watch = RIG.client()
                .subscribe(peer.listening(trusted).uri() + ";transport=tls", SERVICE, ALICE, event, Bodies.NONE, heard);
        Received subscribe = peer.expect("SUBSCRIBE");
        assertThat(subscribe.header("Contact")).startsWith("<sip:" + SERVER + ";transport=tls>;");
        subscribe.respond(200);
        SipHeaders active = event.with("Subscription-State", "active");
        subscribe
                .back()
                .accept(Conversation.answering(peer, subscribe)
                        .build("NOTIFY", active, text("a"))
                        .toBytes());
        peer.expect(200);
        watch.cancel();
        Received last = peer.expect("SUBSCRIBE");
        assertThat(last.transport()).isEqualTo("TLS");
        last.respond(481);
    }

    @Test
    void aPeerMustProveTheNameThatWasAskedFor() throws IOException {
        peer.listening(trusted).handle(request -> request.respond(200));
        assertThat(message(RIG.client(), "sips:" + peer.hostPort())).isEmpty();
        assertThat(message(RIG.client(), "sips:localhost:" + peer.port())
                        .orElseThrow()
                        .toString())
                .startsWith("503")
                .contains("TLS failed", "localhost");

        Peer named = RIG.peer().listening(files.context("named", "ca"));
        named.handle(request -> request.respond(200));
        assertThat(message(RIG.client(), "sips:" + named.hostPort()))
                .map(Refusal::status)
                .contains(503);
        assertThat(message(RIG.client(), "sips:localhost:" + named.port())).isEmpty();
    }

    @Test
    void nothingGoesInClearTextWhenTlsFails() throws IOException {
        Peer stranger = RIG.peer().listening(files.context("stranger", "ca"));
        Peer distrustful = RIG.peer().listening(files.context("peer", "stranger"));
        for (Peer each : List.of(peer, stranger, distrustful)) {
            assertThat(message(RIG.client(), each.uri() + ";transport=tls"))
                    .map(Refusal::status)
                    .contains(503);
            assertThat(each.inbox.rest()).isEmpty();
        }
    }

    @Test
    void aConnectionWithNoHandshakeIsClosed() throws IOException {
        double before = RIG.count("dropped", "reason", "tls");
        try (Socket silent = new Socket(Peer.LOOPBACK, PORT);
                Socket plain = new Socket(Peer.LOOPBACK, PORT)) {
            plain.getOutputStream()
                    .write(peer.converse()
                            .build("OPTIONS", NO_HEADERS, Bodies.NONE)
                            .toBytes());
            for (Socket socket : List.of(plain, silent)) {
                socket.setSoTimeout(25_000);
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .doesNotContain("SIP");
            }
        }
        await().atMost(Inbox.PATIENCE).until(() -> RIG.count("dropped", "reason", "tls") >= before + 2);
    }

    @Test
    void aServerMayDoWithoutClientCertificatesAndWithoutClearText() throws IOException {
        int port = Rig.freePort();
        Rig other = new Rig().withTls(() -> options(port, TlsOptions.ClientAuth.OPTIONAL, true));
        try (SipEngine engine = other.start()) {
            assertThat(opensslIsServed(port, "")).isTrue();
            assertThat(opensslIsServed(port, " -cert stranger.pem -key stranger.key"))
                    .isFalse();
            assertThat(message(engine.client(), peer.uri()).orElseThrow().toString())
                    .contains("sip.tls.only");
            assertThatThrownBy(() -> new Socket(Peer.LOOPBACK, other.port).close())
                    .isInstanceOf(ConnectException.class);
        }
    }
}
