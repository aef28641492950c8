package org.mcptt.sip;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.session.Acceptance;
import org.mcptt.domain.session.Leg;
import org.mcptt.domain.session.Progress;
import org.mcptt.domain.session.Update;
import org.mcptt.protocol.Refusal;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.sip.usage.IncomingInvite;
import org.mcptt.sip.usage.IncomingRequest;
import org.mcptt.sip.usage.SessionDialog;

/** REFER, and the re-INVITE that offers a call within a pre-established session. */
class SessionDialogTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private static final SipHeaders REFER_TO =
            SipHeaders.of("Refer-To", "<cid:a%40b>", "Refer-Sub", "false", "Require", "multiple-refer");
    private static final Update OFFER = new Update(Examples.sdp(20_010), Examples.EMERGENCY, SipHeaders.EMPTY);

    private final Peer peer = RIG.peer();
    private final Conversation client = peer.converse();
    private final Procedure party = new Procedure();
    private final Procedure inviter = new Procedure();
    private final Inbox<IncomingRequest> referrals = new Inbox<>();
    private SessionDialog dialog;
    private Leg leg;

    private void establish() {
        client.invite();
        IncomingInvite invite = RIG.incoming.next(IncomingInvite.class);
        dialog = invite.dialog();
        invite.bind(caller -> {
            leg = caller;
            return party;
        });
        dialog.onRefer(referrals::add);
        leg.accept(Examples.acceptance());
        Received ok = client.ack(client.enter(peer.expect(200)));
        assertThat(ok.header("To")).endsWith(";tag=" + dialog.id().localTag());
        assertThat(ok.header("From")).endsWith(";tag=" + dialog.id().remoteTag());
        client.expectSilence();
    }

    private void hangUp() {
        client.send("BYE");
        peer.expect(200);
        party.expectRelease();
    }

    @Test
    void aReferOutsideADialogMakesNoneAndGetsNoNotify() {
        client.send("REFER", REFER_TO, Bodies.NONE);
        RIG.incoming.next(IncomingRequest.class).accept(SipHeaders.of("Refer-Sub", "false"), Bodies.NONE);

        assertThat(client.enter(peer.expect(200)).header("Refer-Sub")).isEqualTo("false");
        client.send("BYE");
        peer.expect(481);
    }

    @Test
    void aReferWithinTheSessionLeavesItsDialogAsItIsWhateverItsAnswer() {
        establish();
        client.send("REFER", REFER_TO, Bodies.NONE);
        referrals.next().accept(SipHeaders.EMPTY, Bodies.NONE);
        peer.expect(200);
        client.send("REFER", REFER_TO, Bodies.NONE);
        referrals.next().refuse(Refusal.of(404));
        peer.expect(404);

        leg.release();
        Received bye = peer.expect("BYE");
        assertThat(bye.message().requestUri()).isEqualTo("sip:alice@127.0.0.1:" + peer.port());
        bye.respond(200);
    }

    @Test
    void aReferWithinACallOnDemandIsNotAllowed() {
        Rig.Call call = RIG.callFrom(peer);
        call.dialog().send("REFER", REFER_TO, Bodies.NONE);
        peer.expect(405);
        call.hangUp();
    }

    @Test
    void aReinviteThatOffersACallRingsAndIsAnswered() {
        establish();
        dialog.invite(OFFER, inviter);
        Received reinvite = peer.expect("INVITE");
        SipHeaders identity = SipHeaders.of("P-Asserted-Identity", "<sip:bob@ims.example.org>");

        reinvite.respond(
                183,
                identity.with(SipHeaders.of("P-Answer-State", "Unconfirmed", "Require", "100rel", "RSeq", "1")),
                Examples.body(Examples.PEER_SDP));
        assertThat(inviter.heard.next()).isEqualTo(new Progress(183, true, identity));
        peer.expect("PRACK").respond(200);
        reinvite.respond(200, identity, Bodies.NONE);
        peer.expect("ACK");

        Acceptance acceptance = inviter.heard.next(Acceptance.class);
        assertThat(acceptance.answer()).isEqualTo(Examples.PEER_SDP);
        assertThat(acceptance.from()).hasToString("sip:bob@ims.example.org");
        hangUp();
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 487, 491})
    void oneThatIsWithdrawnIsCancelledAndItsOutcomeIsStillTold(int status) {
        establish();
        Inbox<Update.Reply> replies = new Inbox<>();
        dialog.invite(OFFER, inviter);
        leg.update(OFFER, replies::add);
        Received reinvite = peer.expect("INVITE");
        reinvite.respond(180);
        inviter.heard.next(Progress.class);

        dialog.withdraw();

        assertThat(replies.next()).isEqualTo(new Update.Rejected(Refusal.of(487)));
        Received cancel = peer.expect("CANCEL");
        assertThat(cancel.header("Via")).isEqualTo(reinvite.header("Via"));
        assertThat(cancel.header("To")).isEqualTo(reinvite.header("To"));
        cancel.respond(200);
        reinvite.respond(status, SipHeaders.EMPTY, status == 200 ? Examples.body(Examples.PEER_SDP) : Bodies.NONE);
        peer.expect("ACK");
        assertThat(inviter.heard.next()).isInstanceOf(status == 200 ? Acceptance.class : Refusal.class);
        client.expectSilence();
        hangUp();
    }

    @Test
    void aByeWhileItRingsEndsBoth() {
        establish();
        dialog.invite(OFFER, inviter);
        Received reinvite = peer.expect("INVITE");
        reinvite.respond(180);
        inviter.heard.next(Progress.class);

        hangUp();

        assertThat(inviter.heard.next(Refusal.class).status()).isEqualTo(481);
        reinvite.respond(487);
        peer.expect("ACK");
    }

    @Test
    void aProbeEndsASessionThatItsClientHasForgotten() {
        establish();

        dialog.probe();

        peer.expect("INVITE").respond(481);
        peer.expect("ACK");
        peer.expect("BYE").respond(481);
        party.expectRelease();
    }
}
