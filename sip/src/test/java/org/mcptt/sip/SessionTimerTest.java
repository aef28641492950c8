package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.sip.Examples.EMERGENCY;
import static org.mcptt.sip.Examples.NO_HEADERS;
import static org.mcptt.sip.Examples.PEER_SDP;
import static org.mcptt.sip.Examples.SERVER_SDP;
import static org.mcptt.sip.Examples.body;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;

class SessionTimerTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final Peer peer = RIG.peer();

    private static void pass(Rig.Call call, int seconds) {
        call.dialog().expectSilence();
        RIG.clock.advanceSeconds(seconds);
    }

    @ParameterizedTest
    @CsvSource({
        "timer,  '',                  1800;refresher=uac, timer",
        "timer,  90,                  90;refresher=uac,   timer",
        "timer,  90;refresher=uas,    90;refresher=uas,   timer",
        "timer,  4294967295,          1800;refresher=uac, timer",
        "100rel, 600,                 600;refresher=uas,  ''",
        "100rel, 10;refresher=uac,    90;refresher=uas,   ''",
        "100rel, '',                  1800;refresher=uas, ''"
    })
    void the200SettlesIntervalAndRefresher(String supported, String asked, String settled, String required) {
        Rig.Call call = RIG.callFrom(peer, "k", supported, "x", asked);
        assertThat(call.setUp().header("Session-Expires")).isEqualTo(settled);
        assertThat(call.setUp().header("Require")).isEqualTo(required);
        call.hangUp();
    }

    @Test
    void anIntervalIsNeverLengthened() {
        Rig.Call call = RIG.callFrom(peer, "Supported", "timer", "Session-Expires", "600", "Min-SE", "600");
        call.dialog().send("UPDATE", "Supported", "timer", "Session-Expires", "120");
        assertThat(peer.expect(200).header("Session-Expires")).isEqualTo("120;refresher=uac");
        call.hangUp();
    }

    @Test
    void aRefreshThatMeetsAPassingFailureIsTriedAgain() {
        Rig.Call call = RIG.callFrom(peer, "Allow", "UPDATE", "Session-Expires", "120");
        pass(call, 60);
        peer.expect("UPDATE").respond(503);
        pass(call, 30);
        peer.expect("UPDATE").respond(200);
        pass(call, 59);
        call.hangUp();
    }

    @Test
    void tooShortAnIntervalGets422() {
        Conversation dialog = peer.converse();
        dialog.invite("Supported", "timer", "Session-Expires", "60");
        assertThat(dialog.ack(peer.expect(422)).header("Min-SE")).isEqualTo("90");
    }

    @Test
    void anUpdateAndAReInviteForAnotherPurposeBothRefresh() {
        Rig.Call call = RIG.callFrom(peer, "Supported", "timer", "Session-Expires", "90");
        pass(call, 45);
        call.dialog().send("UPDATE");
        peer.expect(200);
        pass(call, 45);
        call.dialog().send("INVITE", NO_HEADERS, body(PEER_SDP).with(EMERGENCY.toPart()));
        call.procedure().heard.next(Procedure.Proposal.class).reply().accept(new Update.Accepted(null, List.of()));
        call.dialog().ack(peer.expect(200));
        pass(call, 50);
        pass(call, 10);
        call.expectBye();
        call.procedure().expectRelease();
    }

    @Test
    void aReInviteThatOnlyRefreshesNeverReachesTheProcedure() {
        Rig.Call call = RIG.callFrom(peer, "Supported", "timer", "Session-Expires", "90");
        call.dialog().invite("Supported", "timer", "Session-Expires", "120;refresher=uac");
        Received ok = call.dialog().ack(peer.expect(200));
        assertThat(ok.sdp()).contains(SERVER_SDP);
        assertThat(ok.header("Session-Expires")).isEqualTo("120;refresher=uac");
        call.hangUp();
    }

    @Test
    void theServerGoesOnRefreshingAndHangsUpWhenOneIsUnanswered() {
        Rig.Call call =
                RIG.callFrom(peer, "Supported", "timer", "Allow", "UPDATE", "Session-Expires", "90;refresher=uas");
        for (int i = 0; i < 3; i++) {
            pass(call, 45);
            Received refresh = peer.expect("UPDATE");
            assertThat(refresh.header("Session-Expires")).isEqualTo("90;refresher=uac");
            refresh.respond(200, SipHeaders.of("Session-Expires", "90;refresher=uac"), Bodies.NONE);
        }
        pass(call, 45);
        peer.expect("UPDATE");
        call.expectBye();
        call.procedure().expectRelease();
    }

    @Test
    void aPeerWithoutTimersOrUpdateIsRefreshedByReInvite() {
        Rig.Call call = RIG.callTo(peer, "Allow", "UPDATE");
        pass(call, 900);
        peer.expect("UPDATE").respond(405);
        for (int i = 0; i < 2; i++) {
            Received refresh = peer.expect("INVITE");
            assertThat(refresh.sdp()).contains(SERVER_SDP);
            refresh.respond(200, NO_HEADERS, body(PEER_SDP));
            peer.expect("ACK");
            pass(call, i == 0 ? 900 : 0);
        }
        call.hangUp();
    }

    @Test
    void anInviteeThatAgreedToRefreshAndDoesNotIsHungUpOn() {
        Rig.Call call = RIG.callTo(peer, "Require", "timer", "Session-Expires", "120;refresher=uas");
        pass(call, 87);
        pass(call, 1);
        call.expectBye();
        call.procedure().expectRelease();
    }
}
