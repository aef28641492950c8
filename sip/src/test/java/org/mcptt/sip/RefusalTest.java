package org.mcptt.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.sip.Examples.ALICE;
import static org.mcptt.sip.Examples.DOMAIN;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.SERVICE;
import static org.mcptt.sip.Examples.body;
import static org.mcptt.sip.Examples.text;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;

class RefusalTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final Peer peer = RIG.peer();
    private final Conversation dialog = peer.converse();

    @Test
    void optionsTellsWhatIsSupported() {
        dialog.send("OPTIONS");
        Received ok = peer.expect(200);
        assertThat(ok.message().headers().list("Allow")).contains("INVITE", "PRACK", "UPDATE", "PUBLISH");
        assertThat(ok.header("Accept")).contains("application/sdp");
        assertThat(ok.header("To")).contains(";tag=");
    }

    @Test
    void anUntrustedSourceGets403WithOneLogLineAndACount() {
        RIG.trusted = false;
        double before = RIG.count("refusals", "status", "403");
        dialog.invite();
        dialog.ack(peer.expect(403));
        dialog.send("OPTIONS", "Call-ID", "another");
        peer.expect(403);
        assertThat(RIG.count("refusals", "status", "403")).isEqualTo(before + 2);
        assertThat(Rig.LOG)
                .filteredOn(line -> line.getMessage().contains(dialog.callId))
                .singleElement()
                .satisfies(line -> assertThat(line.getMessage())
                        .contains("event=request-refused method=INVITE", "status=403", "not trusted"));
    }

    @ParameterizedTest
    @CsvSource({
        "DANCE, 501, Allow, INVITE",
        "BYE, 481,,",
        "UPDATE, 481,,",
        "INFO, 481,,",
        "PRACK, 481,,",
        "NOTIFY, 481,,",
        "CANCEL, 481,,",
        "PUBLISH, 489,,",
        "SUBSCRIBE, 489,,"
    })
    void aRequestWithNoPlaceIsRefused(String method, int status, String header, String value) {
        dialog.send(method);
        Received refusal = peer.expect(status);
        assertThat(refusal.header("Warning")).startsWith("399 " + DOMAIN);
        if (header != null) {
            assertThat(refusal.header(header)).contains(value);
        }
    }

    @Test
    void anUnknownExtensionGets420() {
        dialog.invite("Require", "timer, precondition", "Require", "x");
        assertThat(peer.expect(420).header("Unsupported")).isEqualTo("precondition, x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    INVITE sip:participating       | INVITE sip:nobody              | 404 | no function
                    INVITE sip:\\S+                | INVITE mailto:a@example.org    | 416 | sip: or tel:
                    INVITE sip:                    | INVITE sips:                   | 416 | sip: or tel:
                    INVITE sip:\\S+                | INVITE nonsense                | 400 | Request-URI
                    INVITE sip:\\S+                | INVITE sip:a@@                 | 400 | URI
                    INVITE sip:\\S+                | INVITE                         | 400 | request or status line
                    org SIP/2.0                    | org SIP/7.0                    | 505 | SIP/7.0
                    Max-Forwards:                  | Max-Forwards                   | 400 | not a SIP header
                    Call-ID:                       | X:                             | 400 | Call-ID header is missing
                    From:                          | X:                             | 400 | From header is missing
                    Max-Forwards: 70               | To: <sip:b@example.org>        | 400 | more than once
                    ;tag=peer                      | ;x                             | 400 | From has no tag
                    ;tag=peer                      | ;tag                           | 400 | tag
                    ;tag=peer                      | ;tag=a;tag=b                   | 400 | tag
                    branch=\\S+                    | branch                         | 400 | branch
                    To: <[^>]*>                    | To: <<                         | 400 | To cannot be read
                    To: <[^>]*>                    | $0;tag=a_b_c_d                 | 481 | no such dialog
                    1 INVITE                       | 1 BYE                          | 400 | CSeq
                    1 INVITE                       | -1 INVITE                      | 400 | CSeq
                    1 INVITE                       | 9999999999 INVITE              | 400 | CSeq
                    Contact:                       | X:                             | 400 | Contact header is missing
                    Contact: <[^>]*>               | Contact: *                     | 400 | Contact
                    Contact: <[^>]*>               | Contact: <tel:+4412>           | 400 | Contact
                    Max-Forwards: 70               | Record-Route: <tel:+4412>      | 400 | Record-Route
                    Max-Forwards: 70               | Session-Expires: soon          | 400 | Session-Expires
                    Max-Forwards: 70               | Content-Encoding: gzip         | 415 | encoded
                    Content-Type:                  | X:                             | 400 | Content-Type
                    application/sdp                | multipart/mixed                | 400 | boundary
                    Content-Length: \\d+           | Content-Length: 1792           | 400 | Content-Length is 1792
                    Content-Length: \\d+           | Content-Length: -5             | 400 | Content-Length
                    """)
    void aFaultyInviteIsRefusedWithItsCause(String pattern, String replacement, int status, String cause) {
        peer.send(dialog.build("INVITE", NO_HEADERS, body(PEER_SDP)).toString().replaceFirst(pattern, replacement));
        assertThat(peer.expect(status).header("Warning")).contains(cause);
        assertThat(RIG.incoming.rest()).isEmpty();
    }

    @Test
    void aTagBehindALineOfWhiteSpaceMakesNoInitialRequest() {
        peer.send(dialog.build("MESSAGE", NO_HEADERS, Bodies.NONE)
                .toString()
                .replaceFirst("To: <[^>]*>", "$0\r\n \r\n ;tag=1"));
        Received refusal = peer.expect(400);
        assertThat(refusal.header("Warning")).contains("white space alone");
        assertThat(refusal.header("CSeq")).endsWith("MESSAGE");
        assertThat(RIG.incoming.rest()).isEmpty();
    }

    @Test
    void tooManyHeadersGet513() {
        dialog.send("MESSAGE", new SipHeaders(Collections.nCopies(256, new SipHeaders.Field("X", "y"))), Bodies.NONE);
        peer.expect(513);
    }

    @Test
    void aBacklogTurnsNewRequestsAwayButNotThoseWithAPriority() throws IOException {
        CompletableFuture<Void> unblocked = new CompletableFuture<>();
        RIG.servlet = request -> {
            unblocked.join();
            request.refuse(Refusal.of(603));
        };
        peer.connected();
        try {
            for (int i = 0; i < 50; i++) {
                dialog.send("MESSAGE", SipHeaders.of("Resource-Priority", "mcpttp.15"), text("x".repeat(200_000)));
            }
            dialog.send("MESSAGE");
            assertThat(peer.expect(503).header("Retry-After")).isEqualTo("1");
        } finally {
            unblocked.complete(null);
        }
        IntStream.range(0, 50).forEach(i -> peer.expect(603));
    }

    @Test
    void whatCannotBeAnsweredIsCountedAndKeepAlivesAreNot() {
        double before = RIG.count("dropped", "reason", "malformed");
        peer.send("\r\n\r\n");
        peer.send(new byte[4]);
        peer.send("hello");
        peer.send("INVITE sip:a@example.org SIP/2.0\r\nVia: nonsense\r\n\r\n");
        peer.send("SIP/2.0 999 What\r\nVia: " + peer.newVia() + "\r\n\r\n");
        dialog.expectSilence();
        assertThat(RIG.count("dropped", "reason", "malformed")).isEqualTo(before + 3);
    }

    /** They have no Max-Forwards, padded values, five Vias, odd routes and host names without dots. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "alishir-sipp/invite-group-as-private.sip",
                "cims-fixtures/01_private_invite.sip",
                "cims-fixtures/10_conference_subscribe.sip",
                "cims-fixtures/12_rejoin_invite.sip",
                "cims-fixtures/14_poc_settings_publish_auth.sip",
                "cims-fixtures/16_poc_settings_publish_remove.sip",
                "cims-fixtures/17_poc_settings_subscribe.sip",
                "clearwater-isc/third-party-register.sip",
                "clearwater-isc/orig-invite-to-as.sip",
                "vectorcore-smoke/invite-prearranged.sip",
                "vectorcore-smoke/publish-poc-settings.sip"
            })
    void requestsOfOtherImplementationsReachTheirServlet(String sample) {
        String[] parts = ReferenceFiles.sampleText(sample)
                .replaceAll("\\d+(\\.\\d+){3}", "127.0.0.1")
                .split("(?<=\n)(?=\r?\n)", 2);
        String head = parts[0].replaceFirst("(?m)^Via:.*", "Via: " + peer.newVia())
                .replaceAll("(?m)^(Via: \\S+ )[^;]+", "$1127.0.0.1:" + peer.port())
                .replaceAll("(?m)^(Contact|Record-Route):[^>]*>", "$1: <" + peer.uri() + ";lr>")
                .replaceFirst(
                        "(?m)^(?<name>Content-Length: *)\\d+",
                        "${name}" + parts[1].replaceFirst("\\R", "").getBytes(UTF_8).length);
        RIG.servlet = request -> request.refuse(Refusal.of(603));
        peer.send(head + parts[1]);
        Received refusal = peer.expect(603);
        assertThat(refusal.message().headers().list("Via"))
                .isEqualTo(SipMessage.parse(head.getBytes(UTF_8)).headers().list("Via"));
    }

    @Test
    void mutatedRequestsNeverGet500() {
        RIG.servlet = request -> request.refuse(Refusal.of(603));
        Random random = new Random(3261);
        List<String> methods = List.of("INVITE", "SUBSCRIBE", "PUBLISH", "REGISTER", "CANCEL", "ACK", "BYE");
        String alphabet = "<>\";,:=@%[]\\ \t\r\n\0é9-*";
        List<Integer> statuses = new CopyOnWriteArrayList<>();
        peer.handle(response -> {
            if (response.message().method().equals("OPTIONS")) {
                peer.inbox.add(response);
            } else {
                statuses.add(response.message().status());
            }
        });
        SipHeaders extra = SipHeaders.of(
                "Event", "presence;id=1", "Expires", "60", "Record-Route", "<" + peer.uri() + ";lr>", "x", "90");
        for (int i = 0; i < 2000; i++) {
            Conversation each = peer.converse();
            // With rport, a response comes here whatever becomes of the port in Via.
            StringBuilder request = new StringBuilder(each.build(methods.get(i % methods.size()), extra, text("x"))
                    .toString()
                    .replace(";branch", ";rport;branch"));
            int sentBy = request.indexOf("127.0.0.1");
            int branch = request.indexOf("z9hG4bK");
            for (int n = random.nextInt(3); n >= 0; n--) {
                int at = random.nextInt(request.length());
                if (at < sentBy || at >= branch) {
                    request.setCharAt(at, alphabet.charAt(random.nextInt(alphabet.length())));
                }
            }
            peer.send(request.toString());
            if (i % 20 == 19) {
                each.expectSilence();
            }
        }
        assertThat(statuses).contains(400, 603).doesNotContain(500);
    }

    @Test
    void anAddressThatIsTakenOrIsNoSingleHostIsReportedInOneLine() {
        SipEngine second = new SipEngine(RIG.options("127.0.0.1"), RIG.clock, new SimpleMeterRegistry());
        assertThat(second.client().message(peer.uri(), SERVICE, ALICE, NO_HEADERS, Bodies.NONE))
                .isCompletedWithValueMatching(outcome -> outcome.orElseThrow().status() == 503);
        assertThatThrownBy(() -> second.start(List.of()))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageStartingWith("cannot listen for SIP at 127.0.0.1:" + RIG.port);
        assertThatThrownBy(() -> new SipEngine(RIG.options("0.0.0.0"), RIG.clock, new SimpleMeterRegistry()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("0.0.0.0");
    }

    @Test
    void theVendorsUsageReporterIsNotOnTheClassPath() throws IOException {
        assertThat(Collections.list(getClass()
                        .getClassLoader()
                        .getResources("org/restcomm/commons/statistics/reporter/RestcommStatsReporter.class")))
                .singleElement()
                .asString()
                .doesNotContain("restcomm-statistics");
    }
}
