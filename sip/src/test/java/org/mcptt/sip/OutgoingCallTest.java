package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.sip.Examples.ALICE;
import static org.mcptt.sip.Examples.EMERGENCY;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.SERVER_SDP;
import static org.mcptt.sip.Examples.SERVICE;
import static org.mcptt.sip.Examples.body;
import static org.mcptt.sip.Examples.invitation;
import static org.mcptt.sip.Examples.sdp;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Invitation;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

class OutgoingCallTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final Peer peer = RIG.peer();
    private final Procedure procedure = new Procedure();

    private Leg invite() {
        return RIG.client().invite(peer.uri(), invitation(), procedure);
    }

    private void answer(Received invite, String status, String tag, SipHeaders headers, Bodies bodies) {
        peer.send(invite.response(status, tag, headers, bodies).toBytes());
    }

    @Test
    void invitesAsAFocusAndHangsUp() {
        Identity focus = Identity.of("sip:c1@127.0.0.1:" + RIG.port);
        Identity target = Identity.of("tel:g101");
        SipHeaders priority = SipHeaders.of("Resource-Priority", "mcpttp.15");
        Leg callee = RIG.client()
                .invite(
                        peer.uri(),
                        new Invitation(
                                target, SERVICE, EMERGENCY, SERVER_SDP, focus, true, AnswerMode.MANUAL, priority),
                        procedure);

        Received invite = peer.expect("INVITE");
        assertThat(invite.message().requestUri()).isEqualTo("tel:g101");
        assertThat(invite.header("To")).isEqualTo("<tel:g101>");
        assertThat(invite.header("From")).startsWith("<" + SERVICE + ">;tag=");
        assertThat(invite.header("Route")).isEqualTo("<" + peer.uri() + ";lr>");
        assertThat(invite.header("Contact")).isEqualTo("<" + focus + ";gr=c1>" + Mcptt.CONTACT_TAGS + ";isfocus");
        assertThat(invite.message().headers().only("Accept-Contact")).isEqualTo(Mcptt.ACCEPT_CONTACT);
        assertThat(invite.header("P-Asserted-Identity")).isEqualTo("<" + SERVICE + ">");
        assertThat(invite.header("P-Asserted-Service")).isEqualTo(Mcptt.ICSI);
        assertThat(invite.header("Answer-Mode")).isEqualTo("Manual");
        assertThat(invite.header("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(invite.header("Session-Expires")).isEqualTo("1800");
        assertThat(invite.message().headers().list("Supported")).contains("timer", "100rel", "tdialog", "norefersub");
        assertThat(invite.sdp()).contains(SERVER_SDP);
        assertThat(McpttInfo.in(invite.message().bodies())).contains(EMERGENCY);

        invite.respond(180);
        assertThat(procedure.heard.next()).isEqualTo(Progress.RINGING);
        String theirs = "sip:s2@127.0.0.1:" + peer.port();
        invite.respond(
                200,
                SipHeaders.of(
                        "Contact", "<" + theirs + ";gr=s2>;isfocus",
                        "P-Asserted-Identity", "<" + ALICE + ">",
                        "Warning", "399 there \"123 exists\""),
                body(PEER_SDP));
        assertThat(peer.expect("ACK").message().requestUri()).isEqualTo(theirs + ";gr=s2");
        assertThat(procedure.heard.next())
                .isEqualTo(new Acceptance(
                        PEER_SDP, Identity.of(theirs), ALICE, McpttInfo.EMPTY, List.of(new Warning("123 exists"))));

        callee.release();
        Received bye = peer.expect("BYE");
        assertThat(bye.header("CSeq")).isEqualTo("2 BYE");
        bye.respond(200);
    }

    @Test
    void eachCopyOfThe200GetsTheAckAgain() {
        Rig.Call call = RIG.callTo(peer);
        peer.copies.clear();
        call.setUp().respond(200, NO_HEADERS, body(PEER_SDP));
        assertThat(peer.copies.next().message().method()).isEqualTo("ACK");
        call.hangUp();
    }

    @Test
    void anUnknownStatusKeepsItsCodeAndPhrase() {
        invite();
        answer(peer.expect("INVITE"), "555 AS Error - Try Later", "a", NO_HEADERS, Bodies.of(EMERGENCY.toPart()));
        peer.expect("ACK");
        assertThat(procedure.heard.next())
                .isEqualTo(new Refusal(555, "AS Error - Try Later", List.of(), NO_HEADERS, EMERGENCY));
    }

    @Test
    void cancelWaitsForAProvisionalResponse() {
        Leg callee = invite();
        Received invite = peer.expect("INVITE");
        callee.release();
        peer.expectSilence(invite.header("Call-ID"));
        invite.respond(100);
        Received cancel = peer.expect("CANCEL");
        assertThat(cancel.message().headers().only("Via", "Route", "To").fields())
                .containsExactlyInAnyOrderElementsOf(
                        invite.message().headers().only("Via", "Route", "To").fields());
        invite.respond(180);
        cancel.respond(200);
        invite.respond(487);
        peer.expect("ACK");
        peer.expectSilence(invite.header("Call-ID"));
        assertThat(procedure.heard.rest()).isEmpty();
    }

    @Test
    void a200ThatCrossesTheCancelGetsAckAndByeAlongItsRoute() {
        Peer proxy = RIG.peer();
        Leg callee = invite();
        Received invite = peer.expect("INVITE");
        invite.respond(180);
        procedure.heard.next(Progress.class);
        callee.release();
        Received cancel = peer.expect("CANCEL");
        String near = "<" + proxy.uri() + ";lr>";
        String far = "<" + peer.uri() + ";lr>";
        invite.respond(200, SipHeaders.of("Record-Route", far, "Record-Route", near), body(PEER_SDP));
        cancel.respond(481);

        assertThat(proxy.expect("ACK").message().headers().list("Route")).containsExactly(near, far);
        Received bye = proxy.expect("BYE");
        assertThat(bye.message().headers().list("Route")).containsExactly(near, far);
        bye.respond(200);
        assertThat(procedure.heard.rest()).isEmpty();
    }

    @Test
    void theFirstForkToAnswerIsKeptAndALaterOneIsEnded() {
        Peer proxy = RIG.peer();
        Leg callee = invite();
        Received invite = peer.expect("INVITE");
        answer(invite, "180 Ringing", "slow", NO_HEADERS, Bodies.NONE);
        answer(invite, "180 Ringing", "silent", NO_HEADERS, Bodies.NONE);
        answer(invite, "200 OK", Received.TAG, NO_HEADERS, body(PEER_SDP));
        assertThat(peer.expect("ACK").header("To")).endsWith("tag=" + Received.TAG);

        answer(invite, "200 OK", "slow", SipHeaders.of("Record-Route", "<" + proxy.uri() + ";lr>"), body(sdp(40_010)));
        assertThat(proxy.expect("ACK").header("To")).endsWith("tag=slow");
        Received bye = proxy.expect("BYE");
        assertThat(bye.message().requestUri()).startsWith("sip:slow@");
        bye.respond(200);

        callee.inform(EMERGENCY);
        Received info = peer.expect("INFO");
        assertThat(info.header("To")).endsWith("tag=" + Received.TAG);
        info.respond(200);
        Conversation.answering(peer, invite).send("BYE");
        peer.expect(200);
        procedure.heard.next(Progress.class);
        procedure.heard.next(Progress.class);
        assertThat(procedure.heard.next(Acceptance.class).answer()).isEqualTo(PEER_SDP);
        procedure.expectRelease();
    }

    @Test
    void reliableResponsesOfEachForkGetOnePrackAndMayCarryTheAnswer() {
        Leg callee = invite();
        Received invite = peer.expect("INVITE");
        SipHeaders reliable = SipHeaders.of("Require", "100rel", "RSeq", "7", "P-Answer-State", "Unconfirmed");
        answer(invite, "183 Progress", "one", reliable, body(sdp(40_010)));
        Received first = peer.expect("PRACK");
        assertThat(first.header("RAck")).isEqualTo("7 1 INVITE");
        first.respond(200);
        answer(invite, "183 Progress", "one", reliable, body(sdp(40_010)));
        answer(invite, "183 Progress", "two", reliable, body(PEER_SDP));
        Received second = peer.expect("PRACK");
        assertThat(second.header("To")).endsWith("tag=two");
        answer(invite, "200 OK", "two", NO_HEADERS, Bodies.NONE);
        assertThat(peer.expect("ACK").header("CSeq")).isEqualTo("1 ACK");
        second.respond(481);

        assertThat(procedure.heard.next()).isEqualTo(Progress.UNCONFIRMED);
        assertThat(procedure.heard.next()).isEqualTo(Progress.UNCONFIRMED);
        assertThat(procedure.heard.next(Acceptance.class).answer()).isEqualTo(PEER_SDP);
        callee.release();
        Received bye = peer.expect("BYE");
        assertThat(bye.header("CSeq")).isEqualTo("3 BYE");
        bye.respond(200);
    }

    @Test
    void a200WithoutAnAnswerIsEnded() {
        invite();
        peer.expect("INVITE").respond(200);
        peer.expect("ACK");
        peer.expect("BYE").respond(200);
        assertThat(procedure.heard.next(Refusal.class).status()).isEqualTo(502);
    }

    @Test
    void silenceIs408AndAnAnswerAfterThatIsEnded() {
        invite();
        Received invite = peer.expect("INVITE");
        assertThat(peer.copies.next().message().method()).isEqualTo("INVITE");
        assertThat(procedure.heard.next(Refusal.class).status()).isEqualTo(408);
        invite.respond(200, NO_HEADERS, body(PEER_SDP));
        peer.expect("ACK");
        peer.expect("BYE").respond(200);
    }

    @Test
    void ringingForFiveMinutesIsCancelledEvenIfThePeerHasGone() {
        invite();
        peer.expect("INVITE").respond(180);
        procedure.heard.next(Progress.class);
        RIG.clock.advanceSeconds(300);
        assertThat(procedure.heard.next(Refusal.class).status()).isEqualTo(408);
        peer.expect("CANCEL");
    }

    @Test
    void a422IsTriedAgainWithALongerInterval() {
        Leg callee = invite();
        Received first = peer.expect("INVITE");
        answer(first, "422 Too Small", "proxy", SipHeaders.of("Min-SE", "3600"), Bodies.NONE);
        peer.expect("ACK");
        Received second = peer.expect("INVITE");
        assertThat(second.header("CSeq")).isEqualTo("2 INVITE");
        assertThat(second.header("Session-Expires")).isEqualTo("3600");
        assertThat(second.header("Min-SE")).isEqualTo("3600");
        assertThat(second.message().headers().only("Call-ID", "From", "To", "Route"))
                .isEqualTo(first.message().headers().only("Call-ID", "From", "To", "Route"));
        second.respond(200, NO_HEADERS, body(PEER_SDP));
        assertThat(peer.expect("ACK").header("CSeq")).isEqualTo("2 ACK");
        procedure.heard.next(Acceptance.class);
        callee.release();
        peer.expect("BYE").respond(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "tel:+4412", "sips:127.0.0.1", "sip:127.0.0.1:99999", "not a uri"})
    void anUnusableNextHopIs503(String nextHop) {
        RIG.client().invite(nextHop, invitation(), procedure);
        assertThat(procedure.heard.next(Refusal.class).status()).isEqualTo(503);
    }

    @Test
    void aResponseThatDoesNotMatchItsRequestIsDropped() {
        invite();
        Received invite = peer.expect("INVITE");
        double before = RIG.count("dropped", "reason", "stray");
        String busy = invite.response("486 Busy", "a", NO_HEADERS, Bodies.NONE).toString();
        peer.send(busy.replace("CSeq: 1 ", "CSeq: 9 "));
        peer.send(busy.replace("127.0.0.1:" + RIG.port, "127.0.0.1:" + peer.port()));
        peer.send(busy.replace("branch=z9hG4bK", "branch=z9hG4bKx"));
        invite.respond(480);
        assertThat(procedure.heard.next(Refusal.class).status()).isEqualTo(480);
        assertThat(RIG.count("dropped", "reason", "stray")).isEqualTo(before + 3);
    }
}
