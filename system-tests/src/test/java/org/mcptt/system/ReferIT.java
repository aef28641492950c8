package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.floor.FloorMessageType.GRANTED;
import static org.mcptt.protocol.floor.FloorMessageType.IDLE;
import static org.mcptt.protocol.floor.FloorMessageType.REVOKE;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.CAROL;
import static org.mcptt.system.Names.CHIEF;
import static org.mcptt.system.Names.FIRE;
import static org.mcptt.system.Names.LIMITED;
import static org.mcptt.system.Names.NURSE;
import static org.mcptt.system.Names.PILOT;
import static org.mcptt.system.Names.RUNNER;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.TRAINEE;

import java.net.URLEncoder;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.emergency.Ask;
import org.mcptt.lab.emergency.Priority;
import org.mcptt.lab.media.Floor;
import org.mcptt.lab.media.Key;
import org.mcptt.lab.media.Streams;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.IncomingCall;
import org.mcptt.lab.radio.PreEstablishedSession;
import org.mcptt.lab.radio.PrivateRequests;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.radio.Referrals;
import org.mcptt.lab.radio.SessionCall;
import org.mcptt.lab.sip.Request;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.floor.FloorIndicator;
import org.mcptt.protocol.floor.McpcField;
import org.mcptt.protocol.floor.McpcMessage;
import org.mcptt.protocol.info.AmbientListeningType;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.settings.AnswerMode;

/** Calls that a client starts and leaves by REFER (TS 24.379 6.4, 10.1.1.2.2, 10.1.2.2.2, 11.1.1.2.2). */
class ReferIT extends PreEstablishedTest {
    /** The third word of an RTCP APP packet. */
    private static final String MCPC = "4d435043";

    private static final String MCPT = "4d435054";

    enum Way {
        TARGET_DIALOG,
        TAGS_SWAPPED,
        TO_THE_SERVICE,
        NO_TARGET_DIALOG,
        IN_DIALOG
    }

    @ParameterizedTest
    @EnumSource(Way.class)
    void aPrearrangedCallIsAnsweredByConnectAndThenTheFloor(Way way) {
        Radio alice = automatic(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED);
        Request refer = session.referrals().of(prearranged(alice, FIRE));

        SessionCall call = session.refer(
                switch (way) {
                    case TARGET_DIALOG -> refer;
                    case TAGS_SWAPPED ->
                        refer.without("Target-Dialog")
                                .with(session.id().reversed().targetDialog());
                    case TO_THE_SERVICE ->
                        refer.withUri(lab.target().preEstablished().toString());
                    case NO_TARGET_DIALOG -> refer.without("Target-Dialog");
                    case IN_DIALOG -> session.referrals().inDialog(refer);
                });

        wire(call.response()).status(200).header("Refer-Sub", "false");
        IncomingCall called = bob.awaitCall();
        wire(called.invitation()).to(bob, FIRE).by(ALICE);
        assertThat(sdp(called.invitation()).attributes()).isEmpty();
        assertThat(call.connect().get(McpcField.SESSION_IDENTITY))
                .contains(new McpcField.SessionIdentity(
                        3, Identity.of(called.sessionIdentity()).toString()));
        call.floor().await(GRANTED);
        assertThat(controlPacketsTo(alice).get(0)).matches("90cc.{12}" + MCPC + "01..03.*");
        assertThat(controlPacketsTo(alice).get(1)).matches("81cc.{12}" + MCPT + ".*");
        called.floor().awaitTakenBy(ALICE);
        assertHeard(call, called);

        called.leave();
        assertThat(call.disconnect().get(McpcField.SESSION_IDENTITY))
                .isEqualTo(call.connect().get(McpcField.SESSION_IDENTITY));
        awaitSessions(1, 0, 0);
        assertResponse(session.dialog().reinvite(same -> same), 200);
        assertThat(session.dialog().requests().all()).isEmpty();
    }

    /** The three cases of 6.4, and the ones that are none. */
    @ParameterizedTest
    @CsvSource({
        "PRESSED,,true",
        "PRESSED,PRESSED,true",
        "UP,PRESSED,true",
        "UP,PRESSED_GRANT_IN_ANSWER,true",
        "PRESSED,UP,false",
        "UP,,false",
        "UP,UP,false"
    })
    void theImplicitRequestIsThatOfTheOfferOrElseOfTheSession(Key atSetUp, Key inOffer, boolean granted) {
        Radio alice = automatic(ALICE, FIRE);
        ready(BOB, FIRE);
        PreEstablishedSession session = alice.preEstablish(atSetUp);
        Request invite = prearranged(alice, FIRE);

        SessionCall call = session.refer(session.referrals()
                .of(
                        inOffer == null
                                ? invite
                                : invite.with(lab.inOneGo(() -> session.media().offer(inOffer))
                                        .toPart())));

        assertThat(call.floor().messages().await("the floor's state").type()).isEqualTo(granted ? GRANTED : IDLE);
    }

    @Test
    void aChatCallIsJoinedAtOnce() {
        Radio alice = automatic(ALICE);
        Radio bob = ready(BOB, STATION);
        Call there = bob.join(STATION);

        SessionCall call = alice.preEstablish(Key.UP)
                .dial(alice.requests().groupCall(SessionType.CHAT, STATION), Key.UP)
                .requireConnected();

        assertThat(call.connect().get(McpcField.SESSION_IDENTITY).orElseThrow().type())
                .isEqualTo(4);
        assertTurnsAreHeard(call, there);
        alice.watch(call).awaitParticipants(ALICE, BOB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClientLeavesAndRejoinsAndKeepsItsSession(boolean inDialog) {
        Radio alice = automatic(ALICE, FIRE);
        Radio bob = ready(BOB, FIRE);
        Radio carol = ready(CAROL, FIRE);
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED);
        SessionCall first = session.call(FIRE);
        List<Call> others = List.of(bob.awaitCall(), carol.awaitCall());
        others.forEach(call -> call.floor().awaitTakenBy(ALICE));

        if (inDialog) {
            wire(alice.send(session.referrals().inDialog(session.referrals().leaving(first.sessionIdentity()))))
                    .status(200)
                    .header("Refer-Sub", "false");
            awaitSessions(1, 0, 0);
        }
        first.leave();
        others.forEach(call -> call.floor().await(IDLE));
        SessionCall again =
                session.dial(alice.requests().rejoin(first), Key.PRESSED).requireConnected();

        assertThat(again.sessionIdentity()).isEqualTo(first.sessionIdentity());
        assertThat(again.floor().messages().await("the floor's state").type()).isEqualTo(IDLE);
        assertTurnsAreHeard(again, others.get(0));
        assertThat(session.messages().all()).extracting(McpcMessage::type).containsOnly(McpcMessage.Type.CONNECT);
    }

    @Test
    void aCallerWhoLeavesBeforeConnectCancelsTheCall() {
        Radio chief = automatic(CHIEF);
        Radio nurse = ready(RadioOptions.of(NURSE).manualAnswer());
        SessionCall call = chief.preEstablish(Key.UP).dial(chief.privately().call(NURSE), Key.UP);
        Call ringing = nurse.awaitCall();

        call.leave();

        assertThat(ringing.awaitEnd()).isEqualTo("CANCEL");
        awaitSessions(1, 0, 0);
    }

    @Test
    void theUsersOwnChecksRefuseTheReferAndTheGroupsBecomeDisconnect() {
        Radio trainee = automatic(TRAINEE);
        Radio limited = automatic(LIMITED);
        PreEstablishedSession session = trainee.preEstablish(Key.UP);
        PrivateRequests privately = trainee.privately();

        assertResponse(session.dial(privately.call(CHIEF), Key.UP).response(), 403, 144);
        assertResponse(
                session.dial(privately.call(NURSE, AnswerMode.MANUAL), Key.UP).response(), 403, 126);
        assertResponse(session.dial(privately.forcedCall(NURSE), Key.UP).response(), 403, 143);
        assertResponse(
                session.dial(privately.firstToAnswer(NURSE, PILOT), Key.UP).response(), 403, 156);
        assertResponse(
                limited.preEstablish(Key.UP)
                        .dial(limited.requests().groupCall(SessionType.CHAT, STATION), Key.UP)
                        .response(),
                403,
                108);
        assertThat(session.messages().all()).isEmpty();

        SessionCall notAMember = session.dial(prearranged(trainee, FIRE), Key.UP);
        assertResponse(notAMember.response(), 200);
        assertThat(notAMember.disconnect().get(McpcField.WARNING_TEXT).orElseThrow())
                .startsWith("116 ");
        awaitSessions(2, 0, 0);
    }

    @Test
    void aReferThatNamesNoSessionOrNoCallIsRefusedAndTheSessionStays() {
        Radio alice = automatic(ALICE, FIRE);
        Radio bob = automatic(BOB, FIRE);
        PreEstablishedSession session = alice.preEstablish(Key.PRESSED);
        Referrals referrals = session.referrals();
        Request good = referrals.of(prearranged(alice, FIRE));
        Request stolen = good.with("P-Asserted-Identity", "<" + bob.publicIdentity() + ">");
        String service = lab.target().preEstablished().toString();

        assertResponse(bob.send(stolen), 404);
        assertResponse(bob.send(stolen.withUri(service)), 481);
        assertResponse(
                alice.send(good.with("Target-Dialog", session.id().callId() + ";local-tag=1;remote-tag=2")), 481);
        assertResponse(alice.send(good.withUri(service).without("Target-Dialog")), 400);
        assertResponse(alice.send(good.without("Refer-To")), 400);
        assertResponse(alice.send(good.with("Refer-To", "<cid:other@lab.invalid>")), 400);
        assertResponse(alice.send(referrals.listing(List.of())), 403, 145);
        assertResponse(alice.send(referrals.listing(List.of(FIRE.toString(), STATION.toString()))), 403, 145);
        assertResponse(alice.send(referrals.listing(List.of(FIRE + "?body=%253Cmcpttinfo%252F%253E"))), 400);
        assertResponse(alice.send(referrals.listing(List.of(FIRE + ";method=MESSAGE"))), 403);
        assertResponse(alice.send(referrals.listing(List.of("sip:session-0@127.0.0.1"))), 404, 137);
        assertResponse(
                outcome(alice, prearranged(alice, FIRE).withUri(session.dialog().sessionIdentity())), 403);

        Call call = session.call(FIRE);
        IncomingCall onDemand = bob.awaitCall();
        onDemand.floor().awaitTakenBy(ALICE);
        assertResponse(bob.send(onDemand.request("REFER").with("Refer-To", "<" + FIRE + ">")), 405);
        assertHeard(call, onDemand);
    }

    @Test
    void headersAndBodiesInTheUriAreUnescapedExactlyOnce() {
        Radio chief = automatic(CHIEF);
        Radio nurse = ready(NURSE);
        PreEstablishedSession session = chief.preEstablish(Key.UP);
        String offer = lab.inOneGo(() -> session.media().offer(Key.UP)) + "a=key-mgmt:other 100%25+%41\r\n";

        session.refer(
                session.referrals()
                        .listing(
                                List.of(
                                        NURSE + "?Answer-Mode=%4Danual"
                                                + "&body="
                                                + URLEncoder.encode(offer, UTF_8)
                                                        .replace("+", "%20")
                                                        .replace("%2B", "+")
                                                + "&body=%3Cmcpttinfo%3E%3Cmcptt-Params%3E%3Csession-type%3Eprivate%3C/session-type%3E%3C/mcptt-Params%3E%3C/mcpttinfo%3E")));

        wire(nurse.awaitCall().invitation())
                .header("Answer-Mode", "Manual")
                .matches(Pattern.quote("a=key-mgmt:other 100%25+%41\r\n"));
    }

    @Test
    void theCalleeOfAPrivateCallGetsThePckMessageInConnect() {
        Radio chief = automatic(CHIEF);
        Radio nurse = automatic(NURSE);
        PreEstablishedSession hers = nurse.preEstablish(Key.UP);

        SessionCall call = chief.preEstablish(Key.UP)
                .dial(chief.privately().call(NURSE), Key.UP, Streams.USUAL.withMikey(MIKEY))
                .requireConnected();

        SessionCall called = hers.awaitCall();
        assertThat(called.connect().get(McpcField.SESSION_IDENTITY))
                .isEqualTo(call.connect().get(McpcField.SESSION_IDENTITY));
        assertThat(called.connect().get(McpcField.INVITING_USER)).contains(CHIEF.toString());
        byte[] key = Base64.getDecoder().decode(MIKEY);
        assertThat(controlPacketsTo(nurse).get(0))
                .matches("90cc.{12}" + MCPC + "01..01.*c0" + HexFormat.of().toHexDigits((short) key.length)
                        + HexFormat.of().formatHex(key) + "(00){0,3}");
        assertTurnsAreHeard(call, called);
    }

    @Test
    void anAnonymousCallerIsAnonymousInConnect() {
        Radio chief = automatic(CHIEF);
        PreEstablishedSession hers = automatic(NURSE).preEstablish(Key.UP);

        chief.preEstablish(Key.UP)
                .dial(chief.privately().call(NURSE).with("Privacy", "id"), Key.UP)
                .requireConnected();

        assertThat(hers.awaitCall().connect().get(McpcField.INVITING_USER)).contains("sip:anonymous@anonymous.invalid");
    }

    @Test
    void theWinnerOfAFirstToAnswerCallIsNamedInConnectAndItsKeyComesByReinvite() {
        Radio chief = automatic(CHIEF);
        PreEstablishedSession nurse = automatic(NURSE).preEstablish(Key.UP);
        PreEstablishedSession pilot = automatic(PILOT).preEstablish(Key.UP);
        PreEstablishedSession session = chief.preEstablish(Key.UP);

        SessionCall call = session.dial(chief.privately().firstToAnswer(NURSE, PILOT), Key.UP);
        SessionCall late = nurse.awaitCall();
        wire(late.invitation())
                .header("Priv-Answer-Mode")
                .header("Answer-Mode")
                .matches("<session-type>first-to-answer<");
        SessionCall winner = pilot.awaitCall().answer(Streams.USUAL.withMikey(MIKEY));

        assertThat(call.connect().get(McpcField.INVITED_USER)).contains(PILOT.toString());
        wire(awaitReinvite(call))
                .header("Call-ID", session.id().callId())
                .matches(Pattern.quote("\r\na=key-mgmt:mikey " + MIKEY + "\r\n"));
        assertThat(late.awaitEnd()).isEqualTo("CANCEL");
        winner.connect();
        assertTurnsAreHeard(call, winner);
        awaitSessions(1, 2, 0);
    }

    @Test
    void anEmergencyPrivateCallIsConfirmedByReinvite() {
        Radio chief = automatic(CHIEF);
        Radio nurse = ready(NURSE);
        PreEstablishedSession session = chief.preEstablish(Key.PRESSED);

        SessionCall call = session.dial(
                        chief.privately()
                                .call(NURSE, Ask.emergency().withAlert().at(Wire.POSITION)),
                        Key.PRESSED)
                .requireConnected();

        IncomingCall called = nurse.awaitCall();
        wire(called.invitation())
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=true")
                .withAlertDetails();
        wire(awaitReinvite(call))
                .header("Call-ID", session.id().callId())
                .priority("mcpttp.15")
                .indicators("emergency-ind=true")
                .withOffer();
        assertThat(Floor.has(call.floor().await(GRANTED), FloorIndicator.EMERGENCY))
                .isTrue();
        assertHeard(call, called);
    }

    @Test
    void anAlertThatIsNotAllowedIsDeniedInThatReinviteAndAnEmergencyInTheResponse() {
        Radio runner = automatic(RUNNER);
        Radio trainee = automatic(TRAINEE);
        ready(NURSE);

        SessionCall call = runner.preEstablish(Key.UP)
                .dial(runner.privately().call(NURSE, Ask.emergency().withAlert()), Key.UP)
                .requireConnected();
        SessionCall refused =
                trainee.preEstablish(Key.UP).dial(trainee.privately().call(NURSE, Ask.emergency()), Key.UP);

        assertThat(call.connect().get(McpcField.WARNING_TEXT).orElseThrow()).startsWith("149 ");
        wire(awaitReinvite(call)).indicators("emergency-ind=true alert-ind=false");
        wire(refused.response()).status(403).indicators("emergency-ind=false alert-ind=false");
        awaitSessions(1, 1, 0);
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void anEmergencyGroupCallReachesSessionsByConnectAndReinviteAndIsCancelledInTheSession(Kind kind) {
        Identity group = kind.rescue();
        Radio alice = automatic(ALICE, group);
        Radio bob = automatic(BOB, group);
        PreEstablishedSession his = bob.preEstablish(Key.UP);

        SessionCall call = alice.preEstablish(Key.PRESSED)
                .dial(
                        alice.requests()
                                .groupCall(
                                        kind.type,
                                        group,
                                        Ask.emergency().withAlert().at(Wire.POSITION)),
                        Key.PRESSED)
                .requireConnected();

        SessionCall called = his.awaitCall();
        wire(awaitReinvite(called))
                .priority("mcpttp.15")
                .indicators("emergency-ind=true alert-ind=true")
                .to(bob, group)
                .by(ALICE)
                .withAlertDetails();
        wire(awaitReinvite(call)).priority("mcpttp.15").indicators("emergency-ind=true");
        called.floor().awaitTakenBy(ALICE);
        assertHeard(call, called);

        call.ask(Ask.cancelEmergency().andCancelAlert()).requireAccepted();
        wire(awaitReinvite(called)).priority("mcpttp.0").indicators("emergency-ind=false alert-ind=false");
        called.ask(Ask.emergency()).requireAccepted();
        assertCause(call.floor().await(REVOKE), 4);
        call.floor().release();
        called.floor().await(GRANTED);
        assertHeard(called, call);
        called.ask(Ask.cancelEmergency()).requireAccepted();
        eventually(() -> assertThat(alice.emergency().priority(group)).isEqualTo(Priority.NORMAL));
    }

    @Test
    void inAmbientListeningOnlyTheCallerUsesASession() {
        Radio chief = automatic(CHIEF);
        Radio nurse = automatic(NURSE);
        PreEstablishedSession hers = nurse.preEstablish(Key.UP);
        PreEstablishedSession session = chief.preEstablish(Key.PRESSED);

        SessionCall listener = session.dial(
                        chief.privately().ambientListening(AmbientListeningType.REMOTE_INIT, NURSE),
                        Key.UP,
                        Streams.LISTENING)
                .requireConnected();

        wire(listener.response()).header("Feature-Caps", "*;+g.3gpp.mcptt.ambient-listening-call-release");
        IncomingCall listenedTo = nurse.awaitCall();
        wire(listenedTo.invitation()).header("Alert-Info", "<file:///dev/null>");
        listenedTo.floor().await(GRANTED);
        listener.voice().talk(3);
        assertHeard(listenedTo, listener);
        assertThat(listenedTo.voice().heard()).isEmpty();
        assertThat(hers.messages().all()).isEmpty();

        ready(PILOT);
        hers.dial(nurse.privately().call(PILOT), Key.UP).requireConnected();
        assertThat(listener.disconnect().get(McpcField.WARNING_TEXT))
                .contains("call-request-initiated-by-listened-to-client");
    }

    @Test
    void aUserOpensTheirOwnMicrophoneOverASession() {
        Radio chief = ready(CHIEF);
        Radio nurse = automatic(NURSE);

        SessionCall listenedTo = nurse.preEstablish(Key.UP)
                .dial(
                        nurse.privately().ambientListening(AmbientListeningType.LOCAL_INIT, CHIEF),
                        Key.UP,
                        Streams.LISTENED_TO)
                .requireConnected();

        listenedTo.floor().await(GRANTED);
        assertHeard(listenedTo, chief.awaitCall());
    }
}
