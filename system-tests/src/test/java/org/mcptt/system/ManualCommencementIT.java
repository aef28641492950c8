package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.REQUEST;
import static org.mcptt.protocol.floor.FloorMessageType.TAKEN;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.COMMANDER;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.NURSE;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.OutgoingCall;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.SessionCall;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.floor.FloorField;
import org.mcptt.protocol.floor.FloorMessage;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.SipHeaders;
import org.mcptt.protocol.sip.SipMessage;

/**
 * Each step of TS 24.379 6.3.2.2.6.3. Another server's controlling function is played over SIP, floor control and RTP,
 * so that both sides of the participating function are on the wire.
 */
class ManualCommencementIT extends PreEstablishedTest {
    private Radio controlling;
    private Radio bob;
    private PreEstablishedSession session;

    @BeforeEach
    void setUp() {
        controlling = lab.radio(RadioOptions.of(ALICE)
                .named("controlling")
                .publicIdentity(lab.target().controlling())
                .codec(Codec.amrWbBandwidthEfficient(104))
                .priority(7));
        bob = manual(BOB);
        session = bob.preEstablish(Key.UP);
    }

    private OutgoingCall invite(SessionType type, UnaryOperator<Request> change) {
        McpttInfo info = McpttInfo.EMPTY
                .with(Parameter.SESSION_TYPE, type)
                .with(Parameter.REQUEST_URI, BOB)
                .with(Parameter.CALLING_USER_ID, ALICE)
                .with(Parameter.FUNCTIONAL_ALIAS, COMMANDER)
                .withAll(Parameter.CALLING_GROUP_ID, type.isPrivate() ? List.of() : List.of(FIRE));
        Request invite = prearranged(controlling, FIRE)
                .with("Contact", "<" + controlling.agent().uri("call-17") + ">;isfocus")
                .with(info.toPart());
        return controlling.dial(change.apply(invite), Key.UP);
    }

    private OutgoingCall groupCall() {
        return invite(SessionType.PREARRANGED, same -> same);
    }

    private OutgoingCall emergencyCall() {
        return invite(
                SessionType.PREARRANGED,
                invite -> Ask.emergency().addTo(invite).with("Resource-Priority", "mcpttp.15"));
    }

    private Wire provisional(OutgoingCall call, int status) {
        return wire(call.responses().await(String.valueOf(status), response -> response.status() == status));
    }

    private String bobsIdentity() {
        return "<" + bob.publicIdentity() + ">";
    }

    /** Floor control and voice pass both ways, and each side has its own packing and payload type. */
    private static void assertRelayed(Call far, Call client) {
        far.floor().send(FloorMessage.of(TAKEN).with(FloorField.GRANTED_PARTY, ALICE.toString()));
        client.floor().awaitTakenBy(ALICE);
        assertHeard(far, client);
        client.floor().press(3);
        assertThat(far.floor().await(REQUEST).get(FloorField.PRIORITY)).contains(3);
        assertHeard(client, far);
    }

    private void assertTheSessionTakesAnotherCall() {
        awaitSessions(1, 0, 0);
        OutgoingCall next = groupCall();
        SessionCall called = session.awaitCall().answer();
        called.connect();
        assertRelayed(next.requireAnswered(), called);
    }

    @Test
    void aGroupCallIsAReinviteThenItsProgressThenConnect() {
        OutgoingCall call = groupCall();
        SessionCall called = session.awaitCall();

        // Steps 2 to 5.
        SessionDescription standing = sdp(session.dialog().response());
        wire(called.invitation())
                .header("Call-ID", session.id().callId())
                .matches("\r\nTo: .*;tag=" + session.id().localTag() + "\r\n")
                .header("Answer-Mode")
                .header("Priv-Answer-Mode")
                .header("Replaces")
                .header("P-Asserted-Identity", "<" + lab.target().controlling() + ">")
                .to(bob, FIRE)
                .by(ALICE)
                .uri("functional-alias-URI", COMMANDER)
                .matches("<session-type>prearranged<")
                .matches("o=" + standing.origin().replace(" 1 IN", " 2 IN") + "\r\n")
                .matches("m=audio " + standing.speech().orElseThrow().port() + " RTP/AVP 96 97\r\n")
                .matches(
                        "m=application " + standing.floorControl().orElseThrow().port()
                                + " udp MCPTT\r\na=fmtp:MCPTT mc_queueing;mc_priority=7\r\n");

        provisional(call, 180).header("P-Asserted-Identity", bobsIdentity()).header("P-Answer-State");
        called.progress(183, SipHeaders.of("P-Answer-State", "Unconfirmed"));
        provisional(call, 183).header("P-Asserted-Identity", bobsIdentity()).header("P-Answer-State", "Unconfirmed");
        assertThat(session.messages().all()).isEmpty();

        called.answer();
        wire(call.response())
                .status(200)
                .header("P-Asserted-Identity", bobsIdentity())
                .matches("m=audio [1-9]\\d* RTP/AVP 104\r\n")
                .matches("a=fmtp:MCPTT mc_queueing;mc_priority=7\r\n");
        assertThat(sdp(call.response()).attributes()).isEmpty();
        McpcMessage connect = called.connect();
        assertThat(connect.get(McpcField.SESSION_IDENTITY).orElseThrow().type()).isEqualTo(3);
        assertThat(called.sessionIdentity()).startsWith("sip:session-");
        assertThat(connect.get(McpcField.GROUP_IDENTITY)).contains(FIRE.toString());
        assertThat(connect.get(McpcField.INVITING_USER)).contains(ALICE.toString());
        assertRelayed(call, called);

        call.leave();
        assertThat(called.awaitEnd()).isEqualTo("Disconnect");
        assertTheSessionTakesAnotherCall();
    }

    @Test
    void aPrivateCallRingsAndEachResponseKeepsItsOwnIdentity() {
        PreEstablishedSession hers = manual(NURSE).preEstablish(Key.UP);
        OutgoingCall call = invite(
                SessionType.PRIVATE,
                invite -> invite.withInfo(info -> info.with(Parameter.REQUEST_URI, NURSE))
                        .with("Answer-Mode", "Manual"));
        SessionCall called = hers.awaitCall();

        wire(called.invitation()).header("Answer-Mode").matches("<session-type>private<");
        provisional(call, 180).matches("P-Asserted-Identity: <sip:ue-");
        called.progress(
                183,
                SipHeaders.of(
                        "P-Asserted-Identity",
                        "<tel:+12025550199>",
                        "P-Answer-State",
                        "Confirmed",
                        "Require",
                        "100rel",
                        "RSeq",
                        "5"));
        provisional(call, 183)
                .matches("P-Asserted-Identity: <tel:\\+12025550199>")
                .header("P-Answer-State", "Confirmed");
        wire(called.requests().await("a PRACK")).matches("^PRACK ").matches("\r\nRAck: 5 \\d+ INVITE\r\n");

        called.answer();
        assertThat(called.connect()
                        .get(McpcField.SESSION_IDENTITY)
                        .orElseThrow()
                        .type())
                .isEqualTo(1);
        assertRelayed(call.requireAnswered(), called);
        called.leave();
        assertThat(call.awaitEnd()).isEqualTo("BYE");
    }

    @Test
    void theMediaFollowAnAnswerWithAnotherFormat() {
        OutgoingCall call = groupCall();
        SessionCall called = session.awaitCall();

        called.answer(Codec.amrWbBandwidthEfficient(97));

        called.connect();
        assertThat(called.voice().receiving()).isEqualTo(Codec.amrWbBandwidthEfficient(97));
        assertRelayed(call.requireAnswered(), called);
    }

    @ParameterizedTest
    @ValueSource(ints = {408, 480, 486, 603})
    void aDeclinedReinviteIsPassedOnAndTheSessionSurvives(int status) {
        OutgoingCall call = groupCall();

        session.awaitCall()
                .refuse(status, SipHeaders.of("Warning", "399 ue \"110 user declined the call invitation\""));

        wire(call.response()).status(status).warning(110);
        assertThat(session.messages().all()).isEmpty();
        assertThat(bob.invitations()).isEmpty();
        assertTheSessionTakesAnotherCall();
    }

    @Test
    void aCallThatIsCancelledStopsRingingAndTheSessionSurvives() {
        OutgoingCall call = groupCall();
        SessionCall called = session.awaitCall();
        provisional(call, 180);

        call.cancel();

        assertThat(called.awaitEnd()).isEqualTo("CANCEL");
        assertTheSessionTakesAnotherCall();
    }

    @Test
    void anEmergencyCallReplacesTheSessionAndHasItsMedia() {
        OutgoingCall call = emergencyCall();
        IncomingCall called = bob.awaitCall();

        // Step 1. The client's own tag is the to-tag (RFC 3891 3).
        SipMessage setUp = session.dialog().response();
        wire(called.invitation())
                .header(
                        "Replaces",
                        setUp.headers().first("Call-ID").orElseThrow()
                                + ";to-tag="
                                + setUp.headers()
                                        .value("From")
                                        .orElseThrow()
                                        .parameter("tag")
                                        .orElseThrow()
                                + ";from-tag="
                                + setUp.headers()
                                        .value("To")
                                        .orElseThrow()
                                        .parameter("tag")
                                        .orElseThrow())
                .matches("\r\nTo: <[^>]+>\r\n")
                .matches("\r\nContact: <sip:session-.*isfocus")
                .header("Answer-Mode", "Manual")
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=false")
                .to(bob, FIRE);
        assertThat(sdp(called.invitation()).media()).isEqualTo(sdp(setUp).media());
        assertThat(sdp(called.invitation()).address()).isEqualTo(sdp(setUp).address());
        provisional(call, 180).header("P-Asserted-Identity", bobsIdentity());
        called.progress(183, SipHeaders.of("P-Answer-State", "Unconfirmed"));
        provisional(call, 183).header("P-Answer-State", "Unconfirmed");

        called.answer();
        wire(call.response()).status(200).header("P-Asserted-Identity", bobsIdentity());
        assertThat(session.dialog().awaitEnd()).isEqualTo("left");
        awaitSessions(0, 0, 0);
        assertRelayed(call, called);
        assertResponse(call.reinvite(same -> same.withInfo(info -> info.with(Parameter.EMERGENCY_IND, false))), 200);
        wire(awaitReinvite(called)).indicators("emergency-ind=false");

        call.leave();
        assertThat(called.awaitEnd()).isEqualTo("BYE");
        assertThat(session.messages().all()).isEmpty();
        assertThat(session.calls()).isEmpty();
    }

    @Test
    void anEmergencyCallThatTheUserDeclinesLeavesTheSession() {
        OutgoingCall call = emergencyCall();

        bob.awaitCall().decline();

        wire(call.response()).status(480).warning(110);
        assertThat(bob.invitations()).hasSize(1);
        assertTheSessionTakesAnotherCall();
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 420, 481, 488})
    void aRefusedReplacesIsFollowedByAnInviteWithoutIt(int status) {
        session.answerReplacesWith(status);

        OutgoingCall call = emergencyCall();

        IncomingCall called = bob.awaitCall();
        wire(called.invitation())
                .header("Replaces")
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=false");
        assertThat(lab.trace().sipFromServer())
                .filteredOn(sent -> sent.headers().first("Replaces").isPresent())
                .isNotEmpty();
        called.answer();
        assertResponse(call.response(), 200);
        call.leave();
        called.awaitEnd();
        if (status == 481) {
            assertThat(session.dialog().awaitEnd()).isEqualTo("BYE");
        } else {
            assertTheSessionTakesAnotherCall();
        }
    }

    @Test
    void imminentPerilIsAReinvite() {
        invite(
                SessionType.PREARRANGED,
                invite -> Ask.imminentPeril().addTo(invite).with("Resource-Priority", "mcpttp.8"));

        wire(session.awaitCall().invitation()).priority("mcpttp.8").indicators("imminentperil-ind=true");
    }
}
