package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.info.SessionType.CHAT;
import static org.mcptt.protocol.info.SessionType.PREARRANGED;
import static org.mcptt.system.Names.ABANDONS;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.DISABLED;
import static org.mcptt.system.Names.DISPATCHER;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.LIMITED;
import static org.mcptt.system.Names.OBSERVER;
import static org.mcptt.system.Names.OUTSIDER;
import static org.mcptt.system.Names.PAIR;
import static org.mcptt.system.Names.PROCEEDS;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;
import static org.mcptt.system.Names.WAITS;

import org.junit.jupiter.api.Test;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.trace.Packet;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mcptt;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.PayloadFormat;
import org.mcptt.protocol.sip.HeaderValue;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/** How a prearranged call starts, or why it does not (TS 24.379 10.1.1). */
class CallSetUpIT extends SystemTest {
    @Test
    void theInvitationAndTheAnswerSayWhoseCallItIs() {
        Radio bob = ready(BOB, FIRE);

        SipMessage answer = ready(ALICE, FIRE).call(FIRE).response();

        HeaderValue focus = answer.headers().value("Contact").orElseThrow();
        assertThat(focus.parameters()).containsKeys("isfocus", "+g.3gpp.mcptt", "+g.3gpp.icsi-ref");
        assertThat(answer.headers().lists("Require", "timer")).isTrue();
        assertThat(Messages.header(answer, "Session-Expires")).contains("refresher=uac");

        IncomingCall call = bob.awaitCall();
        SipHeaders headers = call.invitation().headers();
        assertThat(Identity.of(call.invitation().requestUri())).isEqualTo(bob.publicIdentity());
        assertThat(headers.value("Contact").orElseThrow().has("isfocus")).isTrue();
        assertThat(Mcptt.hasFeatureTag(headers.values("Accept-Contact"))).isTrue();
        assertThat(Mcptt.hasIcsi(headers.values("Accept-Contact"))).isTrue();
        assertThat(headers.first("Answer-Mode")).contains("Auto");
        assertThat(call.info().get(Parameter.SESSION_TYPE)).contains(PREARRANGED);
        assertThat(call.info().get(Parameter.CALLING_USER_ID)).contains(ALICE);
        assertThat(call.info().get(Parameter.CALLING_GROUP_ID)).contains(FIRE);
        assertThat(call.info().get(Parameter.REQUEST_URI)).contains(BOB);
    }

    @Test
    void requestsOver1300BytesComeByTcp() {
        groupCall(FIRE, ready(ALICE, FIRE), ready(BOB, FIRE));

        assertThat(lab.trace().packets())
                .filteredOn(packet -> packet.fromServer() && packet.isSip())
                .filteredOn(packet -> packet.sip().isRequest() && packet.bytes().length > 1300)
                .isNotEmpty()
                .allSatisfy(packet -> {
                    assertThat(packet.kind()).isEqualTo(Packet.Kind.SIP_TCP);
                    assertThat(Messages.header(packet.sip(), "Via")).startsWith("SIP/2.0/TCP ");
                });
    }

    @Test
    void aClientCannotCallInAnothersName() {
        Radio alice = ready(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);

        alice.dial(
                        alice.requests()
                                .groupCall(PREARRANGED, FIRE)
                                .withInfo(info -> info.with(Parameter.CALLING_USER_ID, DISPATCHER)),
                        Key.PRESSED)
                .requireAnswered();

        assertThat(bob.awaitCall().info().get(Parameter.CALLING_USER_ID)).contains(ALICE);
    }

    @Test
    void eachRefusalHasItsWarning() {
        Radio alice = ready(ALICE, STATION);
        Radio limited = ready(LIMITED);

        assertResponse(dial(alice, UNKNOWN).response(), 404, 113);
        assertResponse(dial(alice, DISABLED).response(), 403, 115);
        assertResponse(dial(ready(OUTSIDER), FIRE).response(), 403, 116);
        assertResponse(
                alice.dial(alice.requests().groupCall(CHAT, FIRE), Key.UP).response(), 404, 117);
        assertResponse(dial(alice, STATION).response(), 404, 118);
        assertResponse(dial(ready(OBSERVER, FIRE), FIRE).response(), 403, 119);
        assertResponse(dial(alice, FIRE).response(), 403, 120);
        assertResponse(
                limited.dial(limited.requests().groupCall(CHAT, STATION), Key.UP)
                        .response(),
                403,
                108);
    }

    @Test
    void anOfferWithNoConfiguredCodecIsNotAcceptable() {
        Codec opus = new Codec(new PayloadFormat(96, "opus", 48_000, 2, ""));

        assertResponse(
                dial(ready(RadioOptions.of(ALICE).codec(opus), FIRE), FIRE).response(), 488);
    }

    @Test
    void aUserIsHeldToTheirNumberOfCalls() {
        Radio limited = ready(LIMITED, FIRE, PAIR);
        groupCall(FIRE, limited, ready(BOB, FIRE, PAIR));

        assertResponse(dial(limited, PAIR).response(), 486, 103);
    }

    @Test
    void aCallToAnEmptyGroupIsRefused() {
        assertResponse(dial(ready(ALICE, FIRE), FIRE).response(), 480);
    }

    @Test
    void aManualAnswerKeepsTheCallerWaiting() {
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
        OutgoingCall call = dial(ready(ALICE, FIRE), FIRE);
        IncomingCall ringing = bob.awaitCall();
        assertThat(ringing.invitation().headers().first("Answer-Mode")).contains("Manual");
        awaitCalls(1);
        assertThat(call.isUp()).isFalse();

        ringing.answer();

        call.requireAnswered().floor().await(GRANTED);
        ringing.floor().awaitTakenBy(ALICE);
        assertHeard(call, ringing);
    }

    @Test
    void theCallerIsRefusedWhenEveryoneDeclines() {
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
        OutgoingCall call = dial(ready(ALICE, FIRE), FIRE);

        bob.awaitCall().decline();

        assertResponse(call.response(), 480);
    }

    @Test
    void oneMembersUnknownErrorDoesNotStopTheOthers() {
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
        Radio carol = ready(RadioOptions.of(CAROL).manualAnswer(), FIRE);
        OutgoingCall call = dial(ready(ALICE, FIRE), FIRE);

        bob.awaitCall().refuse(555, "Core Error", SipHeaders.EMPTY);
        Call member = carol.awaitCall().answer();

        call.requireAnswered().floor().await(GRANTED);
        member.floor().awaitTakenBy(ALICE);
        assertHeard(call, member);
    }

    @Test
    void cancellingStopsTheRinging() {
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
        OutgoingCall call = dial(ready(ALICE, FIRE), FIRE);
        IncomingCall ringing = bob.awaitCall();

        call.cancel();

        assertResponse(call.response(), 487);
        assertThat(ringing.awaitEnd()).isEqualTo("CANCEL");
    }

    @Test
    void anAnswerThatCrossesTheCancelLeavesNobodyInTheCall() {
        Radio alice = ready(ALICE, FIRE);
        Radio bob = ready(RadioOptions.of(BOB).manualAnswer(), FIRE);
        for (int i = 0; i < 20; i++) {
            OutgoingCall call = dial(alice, FIRE);
            IncomingCall ringing = bob.awaitCall();

            call.cancel();
            ringing.answer();

            assertThat(call.response().status()).isIn(200, 487);
            call.leave();
            assertThat(ringing.awaitEnd()).isIn("BYE", "CANCEL");
        }
    }

    @Test
    void theCallerWaitsForARequiredMember() {
        Radio bob = ready(BOB, WAITS);
        Radio carol = ready(RadioOptions.of(CAROL).manualAnswer(), WAITS);
        OutgoingCall call = dial(ready(ALICE, WAITS), WAITS);
        Call early = bob.awaitCall();
        early.floor().messages().await("the state of the floor");
        IncomingCall required = carol.awaitCall();
        assertThat(call.isUp()).isFalse();

        required.answer();

        assertResponse(call.response(), 200);
        assertThat(Messages.warnings(call.response())).isEmpty();
        early.floor().awaitTakenBy(ALICE);
        required.floor().awaitTakenBy(ALICE);
        assertHeard(call, early, required);
    }

    @Test
    void aGroupThatProceedsWithoutARequiredMemberSaysSo() {
        Radio bob = ready(BOB, PROCEEDS);
        ready(RadioOptions.of(CAROL).manualAnswer(), PROCEEDS);

        OutgoingCall call = dial(ready(ALICE, PROCEEDS), PROCEEDS);

        assertResponse(call.response(), 200, 111);
        Call member = bob.awaitCall();
        member.floor().awaitTakenBy(ALICE);
        assertHeard(call, member);
    }

    @Test
    void aGroupThatAbandonsTheCallReleasesEveryLeg() {
        Radio bob = ready(BOB, ABANDONS);
        Radio carol = ready(RadioOptions.of(CAROL).manualAnswer(), ABANDONS);

        OutgoingCall call = dial(ready(ALICE, ABANDONS), ABANDONS);

        assertResponse(call.response(), 480, 112);
        assertThat(bob.awaitCall().awaitEnd()).isEqualTo("BYE");
        assertThat(carol.awaitCall().awaitEnd()).isEqualTo("CANCEL");
    }
}
