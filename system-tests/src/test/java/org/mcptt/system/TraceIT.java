package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.mcptt.protocol.floor.FloorMessageType.DENY;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.DAVE;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.OBSERVER;
import static org.mcptt.system.Names.OUTSIDER;
import static org.mcptt.system.Traces.rungsOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.lab.identity.IdentityServer;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.SessionCall;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Transport;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.Tshark;

/** What an operator is shown of a call that has failed, or has not. */
class TraceIT extends SystemTest {
    private Traces traces;

    @BeforeEach
    void needsBothFunctions() {
        assumeFalse(testServer().isSplit(), "each of two servers has only its own part");
        traces = new Traces(new Operator(server()));
    }

    @Test
    void aGroupCallHasEveryLegAndItsFloorAndWiresharkReadsIt(@TempDir Path folder) {
        Radio alice = ready(ALICE, FIRE);
        Radio observer = ready(RadioOptions.of(OBSERVER).over(Transport.TCP), FIRE);
        Radio carol = ready(RadioOptions.of(CAROL).manualAnswer(), FIRE);
        List<Call> legs = groupCall(FIRE, alice, observer);
        String call = traces.runningCall();
        carol.awaitCall().decline();
        legs.get(1).floor().press();
        legs.get(1).floor().await(DENY);
        eventually(() ->
                assertThat(traces.latestRefusal(CAROL).path("call").asText()).isEqualTo(call));
        legs.get(0).leave();
        legs.get(1).awaitEnd();

        eventually(() -> assertThat(rungsOf(traces.ladder(call), OBSERVER))
                .containsSubsequence(
                        "< INVITE prearranged fire",
                        "> 200 OK (INVITE)",
                        "> Floor Request",
                        "< Floor Deny (cause 5) !",
                        "< BYE",
                        "> 200 OK (BYE)"));
        JsonNode ladder = traces.ladder(call);
        assertThat(ladder.path("truncated").asBoolean()).isFalse();
        assertThat(ladder.path("parties").findValuesAsText("label"))
                .startsWith("Alice Example")
                .contains("observer", "Carol Example");
        assertThat(rungsOf(ladder, ALICE))
                .containsSubsequence("> INVITE prearranged fire", "< 200 OK (INVITE)", "> BYE", "< 200 OK (BYE)")
                .anyMatch(rung -> rung.startsWith("< Floor Granted"));
        assertThat(rungsOf(ladder, CAROL))
                .contains(
                        "> 480 Temporarily Unavailable (INVITE) \"110 user declined the call invitation\" !", "< ACK");
        assertThat(traces.latestRefusal(CAROL).path("cause").asText()).contains("declined");
        assertThat(traces.latestRefusal(OBSERVER).path("remedy").asText()).contains("receive-only");
        assertThat(traces.latestRefusal(OBSERVER).path("trace").asText()).isEqualTo(call);

        List<String> decoded = Tshark.read(
                traces.pcap(call, folder),
                "sip.CSeq.method",
                "rtcp.app.name",
                "rtcp.app_data.mcptt.rej_cause.floor_deny");
        assertThat(decoded)
                .hasSameSizeAs(ladder.path("messages"))
                .contains("INVITE", "BYE", "MCPT", "MCPT 5")
                .doesNotContain("");
    }

    @Test
    void aCallThatNobodyTakesHasTheCallersInviteAndTheFailedInvitation() {
        Radio alice = ready(ALICE, FIRE);
        // In a cluster, by way of another node.
        Radio bob = ready(
                RadioOptions.of(BOB)
                        .manualAnswer()
                        .server(testServer().controlling().target().sip()),
                FIRE);
        OutgoingCall call = dial(alice, FIRE);
        bob.awaitCall().refuse(486, "Busy Here", SipHeaders.EMPTY);
        assertResponse(call.response(), 480);

        JsonNode refusal = traces.latestRefusal(ALICE);
        assertThat(refusal.path("remedy").asText()).contains("minimum-to-start");
        assertThat(refusal.path("trace").asText())
                .isEqualTo(traces.latestRefusal(BOB).path("call").asText());
        JsonNode ladder = traces.ladder(refusal.path("trace").asText());
        assertThat(rungsOf(ladder, ALICE))
                .startsWith("> INVITE prearranged fire")
                .anyMatch(rung -> rung.startsWith("< 480"));
        assertThat(rungsOf(ladder, BOB)).contains("> 486 Busy Here (INVITE) !");
    }

    @Test
    void aRefusalBeforeAnyCallHasItsOwnTraceAndOneLogLine() {
        Radio outsider = ready(RadioOptions.of(OUTSIDER).direct());
        SipMessage response = dial(outsider, FIRE).response();
        assertResponse(response, 403, 116);

        JsonNode refusal = traces.latestRefusal(OUTSIDER);
        assertThat(Stream.of("request", "group", "status", "warning", "call", "cause")
                        .map(key -> refusal.path(key).asText()))
                .containsExactly(
                        "Group call", FIRE.toString(), "403", "116", "null", "The user is not a member of the group.");
        assertThat(rungsOf(traces.ladder(refusal.path("trace").asText()), OUTSIDER))
                .startsWith("> INVITE prearranged fire")
                .anyMatch(rung -> rung.startsWith("< 403"));
        eventually(() -> assertThat(server().output().lines().filter(line -> line.contains(Messages.callId(response))))
                .singleElement()
                .asString()
                .contains(
                        "event=request-refused user=" + OUTSIDER + " group=" + FIRE + " method=INVITE", "warning=116"));
    }

    @Test
    void anExpiredTokenShowsOnItsUsersPageAndNowhereInClear(@TempDir Path folder) throws IOException {
        String token = TestServer.IDENTITIES.token(DAVE, claims -> claims.expirationTime(Date.from(Instant.EPOCH)));
        Radio dave = radio(DAVE);
        assertResponse(dave.send(dave.requests().register(token, 600)), 403, 101);

        JsonNode refusal = traces.latestRefusal(DAVE);
        assertThat(refusal.path("request").asText()).isEqualTo("Log-on");
        assertThat(refusal.path("cause").asText()).contains("has expired");
        String id = refusal.path("trace").asText();
        String signature = token.substring(token.lastIndexOf('.') + 1);
        assertThat(traces.ladder(id).at("/messages/0/text").asText())
                .contains("*".repeat(token.length()))
                .doesNotContain(signature);
        Path pcap = traces.pcap(id, folder);
        assertThat(Files.readString(pcap, StandardCharsets.ISO_8859_1))
                .contains("mcptt-access-token")
                .doesNotContain(signature, "eyJ");
        assertThat(Tshark.read(pcap, "sip.Status-Code")).contains("403");
    }

    @Test
    void aRadioThatHasLostItsLogOnIsStillKnownButAForgedTokenNamesNobody() {
        Radio dave = ready(DAVE);
        dave.deregister();
        assertResponse(dial(dave, FIRE).response(), 404, 141);
        Radio stranger = radio(DAVE);
        assertResponse(stranger.send(stranger.requests().register(new IdentityServer().token(DAVE), 600)), 403, 101);

        assertThat(traces.latestRefusal(DAVE).path("warning").asInt()).isEqualTo(141);
        JsonNode latest = operator().get("refusals?limit=1").at("/items/0");
        assertThat(latest.path("user").isNull()).isTrue();
        assertThat(latest.path("remedy").asText()).contains("auth.jwks");
    }

    @Test
    void eachCallOnAPreEstablishedSessionHasItsOwnMessages(@TempDir Path folder) {
        PreEstablishedSession alice =
                ready(RadioOptions.of(ALICE).sharingResources(), FIRE).preEstablish(Key.PRESSED);
        PreEstablishedSession bob =
                ready(RadioOptions.of(BOB).sharingResources(), FIRE).preEstablish(Key.PRESSED);
        List<String> calls = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            SessionCall call = alice.call(FIRE);
            SessionCall taken = bob.awaitCall();
            String id = traces.runningCall();
            calls.add(id);
            call.leave();
            taken.disconnect();
            eventually(() -> assertThat(rungsOf(traces.ladder(id), BOB))
                    .containsSubsequence("> Acknowledge", "< Disconnect", "> Acknowledge"));
            awaitCalls(0);
        }

        for (String call : calls) {
            JsonNode ladder = traces.ladder(call);
            assertThat(rungsOf(ladder, ALICE).stream().distinct())
                    .containsSubsequence("> REFER (INVITE) prearranged fire", "< Connect", "> REFER (BYE)");
            assertThat(ladder.path("messages").findValuesAsText("text").stream()
                            .filter(text -> text.startsWith("REFER"))
                            .distinct())
                    .hasSize(2);
            assertThat(rungsOf(ladder, BOB)).startsWith("< Connect fire from alice");
        }
        assertThat(Tshark.read(traces.pcap(calls.get(0), folder), "rtcp.app.name"))
                .contains("MCPC", "MCPT");
    }

    @Test
    void aReferThatFailsByDisconnectIsARefusalToo() {
        Radio alice = ready(RadioOptions.of(ALICE).sharingResources());
        alice.preEstablish(Key.PRESSED)
                .dial(alice.requests().groupCall(SessionType.PREARRANGED, FIRE), Key.PRESSED)
                .disconnect();

        JsonNode refusal = traces.latestRefusal(ALICE);
        assertThat(refusal.path("request").asText()).isEqualTo("Group call on a pre-established session");
        assertThat(refusal.path("remedy").asText()).contains("implicit-affiliations");
        eventually(() -> assertThat(rungsOf(traces.ladder(refusal.path("trace").asText()), ALICE))
                .contains(
                        "> REFER (INVITE) prearranged fire",
                        "< 200 OK (REFER)",
                        "< Disconnect \"120 user is not affiliated to this group\" !"));
    }

    @Test
    void aPrivateCallThatIsDeclinedHasBothSides() {
        Radio chief = ready(CHIEF);
        Radio nurse = ready(RadioOptions.of(NURSE).manualAnswer());
        OutgoingCall call = chief.dial(chief.privately().call(NURSE), Key.PRESSED);
        nurse.awaitCall().decline();
        assertResponse(call.response(), 480, 110);

        JsonNode refusal = traces.latestRefusal(CHIEF);
        assertThat(refusal.path("request").asText()).isEqualTo("Private call");
        JsonNode ladder = traces.ladder(refusal.path("call").asText());
        assertThat(rungsOf(ladder, CHIEF)).startsWith("> INVITE private");
        assertThat(rungsOf(ladder, NURSE)).contains("> 180 Ringing (INVITE)");
    }

    @Test
    void badQuestionsGetClearAnswers() {
        HttpResponse<String> none = operator().send("GET", "traces/none/pcap");
        assertThat(none.statusCode()).isEqualTo(404);
        assertThat(none.body()).contains("trace.memory-mib");
        assertThat(operator().send("GET", "refusals?after=x").statusCode()).isEqualTo(400);
        assertThat(operator().send("GET", "refusals?user=alice").statusCode()).isEqualTo(400);
    }
}
