package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.DAVE;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.WARD;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.SessionCall;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.Transport;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipMessage;

/** The set-up, change and release of a pre-established session (TS 24.379 clause 8). */
class PreEstablishedSessionIT extends PreEstablishedTest {
    @ParameterizedTest
    @EnumSource(Transport.class)
    void theAnswerNamesTheSessionAndTakesUpTheImplicitRequest(Transport transport) {
        Radio alice = ready(RadioOptions.of(ALICE).sharingResources().over(transport));
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED_GRANT_IN_ANSWER);

        wire(session.dialog().response())
                .status(200)
                .header("P-Asserted-Identity", "<sip:pre-established@mcptt.example.org>")
                .header("Require", "timer")
                .matches("\r\nContact: <sip:pes-\\p{XDigit}{24}@[^>]+>.*\\+g.3gpp.mcptt")
                .matches("\r\nSupported: .*norefersub")
                .matches("\r\nAllow: .*REFER")
                .matches(
                        "\r\nResource-Share: media-sharing;session-initiator;rules=\"[\\w-]+::UL-DL,[\\w-]+::UL-DL\";timestamp=\\d+\r\n")
                .withOffer()
                .matches("a=fmtp:MCPTT mc_queueing;mc_priority=255;mc_implicit_request\r\n");
        awaitSessions(1, 0, 0);
        session.dialog().leave();
        awaitSessions(0, 0, 0);
    }

    @Test
    void itIsRefusedWithoutALogOnResourceSharingTheRightTokenOrACodec() {
        Radio stranger = radio(CAROL);
        Radio unshared = ready(BOB);
        Radio alice = automatic(ALICE);
        Radio other = ready(
                RadioOptions.of(DAVE).sharingResources().codec(new Codec(new PayloadFormat(9, "G722", 8000, 1, ""))));

        assertResponse(outcome(stranger, stranger.requests().preEstablishment()), 403, 100);
        assertResponse(outcome(unshared, unshared.requests().preEstablishment()), 403, 100);
        wire(outcome(
                        alice,
                        alice.requests()
                                .preEstablishment()
                                .with("Feature-Caps", "*;+g.3gpp.registration-token=\"other\"")))
                .status(403)
                .matches("\"100 function not allowed due to pre-established session not supported\"");
        assertResponse(outcome(other, other.requests().preEstablishment()), 488);
    }

    @Test
    void aClientWithNoCoreNeedsNoResourceSharing() {
        Radio alice = ready(RadioOptions.of(ALICE).direct().at(Loopback.address(2)), FIRE);
        Radio bob = ready(BOB, FIRE);
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED);

        wire(session.dialog().response()).header("Resource-Share");
        Call call = session.call(FIRE);
        Call heard = bob.awaitCall();
        heard.floor().awaitTakenBy(ALICE);
        assertHeard(call, heard);
    }

    @Test
    void aRefreshChangesNothingAndANewOfferHoldsForTheNextCall() {
        Radio chief = automatic(CHIEF);
        Radio nurse = ready(NURSE);
        PreEstablishedSession session = chief.preEstablish(Key.UP);
        OutgoingCall dialog = session.dialog();

        wire(chief.send(dialog.request("UPDATE")
                        .with("Supported", "timer")
                        .with("Session-Expires", "600;refresher=uac")))
                .status(200)
                .header("Session-Expires", "600;refresher=uac");
        assertThat(sdp(dialog.reinvite(same -> same))).isEqualTo(sdp(dialog.response()));
        assertResponse(
                dialog.reinvite(offer ->
                        offer.with(SessionDescription.parse(sdpOf(offer).replace("AMR-WB/16000", "EVS/16000"))
                                .toPart())),
                488);

        SipMessage changed = dialog.reinvite(offer -> offer.with(
                SessionDescription.parse(sdpOf(offer).replace("mc_queueing;mc_priority=255", "mc_no_floor_ctrl"))
                        .toPart()));
        wire(changed).status(200).matches("o=- \\d+ 2 ").matches("a=fmtp:MCPTT mc_no_floor_ctrl\r\n");
        assertThat(sdp(changed).speech().orElseThrow().port())
                .isEqualTo(sdp(dialog.response()).speech().orElseThrow().port());

        SessionCall call = session.dial(chief.privately().call(NURSE), Key.UP).requireConnected();
        assertThat(call.connect().get(McpcField.MEDIA_STREAMS)).contains(new McpcField.MediaStreams(1, 0));
        assertFullDuplex(call, nurse.awaitCall());
    }

    @Test
    void aClientHasOneCallOnEachOfItsSessionsAndAnyMoreOnDemand() {
        Radio chief = automatic(CHIEF, WARD);
        Radio nurse = ready(NURSE, WARD);
        Radio pilot = ready(PILOT);
        PreEstablishedSession first = chief.preEstablish(Key.PRESSED);
        PreEstablishedSession second = chief.preEstablish(Key.PRESSED);
        assertThat(first.dialog().sessionIdentity())
                .isNotEqualTo(second.dialog().sessionIdentity());

        Call group = second.call(WARD);
        Call member = nurse.awaitCall();
        member.floor().awaitTakenBy(CHIEF);
        Call calling = pilot.dial(pilot.privately().call(CHIEF), Key.PRESSED).requireAnswered();
        Call called = first.awaitCall();
        called.floor().awaitTakenBy(PILOT);
        nurse.dial(nurse.privately().call(CHIEF), Key.UP).requireAnswered();

        assertThat(chief.awaitCall().info().get(Parameter.CALLING_USER_ID)).contains(NURSE);
        assertHeard(group, member);
        assertHeard(calling, called);
        assertThat(group.voice().heard()).isEmpty();
    }

    @Test
    void aLogOffEndsTheSessionAndItsCall() {
        Radio alice = automatic(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED);
        session.call(FIRE);

        alice.deregister();

        assertThat(session.dialog().awaitEnd()).isEqualTo("BYE");
        assertThat(bob.awaitCall().awaitEnd()).isEqualTo("BYE");
    }

    private static String sdpOf(Request request) {
        return SessionDescription.in(request.bodies()).orElseThrow().toString();
    }
}
