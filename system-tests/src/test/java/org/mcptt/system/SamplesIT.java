package org.mcptt.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.protocol.info.SessionType.CHAT;
import static org.mcptt.system.Names.ALICE;
import static org.mcptt.system.Names.BOB;
import static org.mcptt.system.Names.STATION;
import static org.mcptt.system.Names.UNKNOWN;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.lab.media.Codec;
import org.mcptt.lab.media.Frame;
import org.mcptt.lab.net.Inbox;
import org.mcptt.lab.radio.Call;
import org.mcptt.lab.radio.Radio;
import org.mcptt.lab.radio.RadioOptions;
import org.mcptt.lab.server.Loopback;
import org.mcptt.lab.sip.ClientTransaction;
import org.mcptt.lab.sip.Dialog;
import org.mcptt.lab.sip.Messages;
import org.mcptt.lab.sip.Request;
import org.mcptt.lab.sip.Transport;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Warning;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.floor.FloorMessageType;
import org.mcptt.protocol.sdp.MediaDescription;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.settings.PocSettings;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;

/** Messages that other implementations wrote, replayed from a trusted address. */
class SamplesIT extends SystemTest {
    private static final Identity CIMS_USER = Identity.of("tel:+12025550101");
    private static final Identity CIMS_CALLEE = Identity.of("tel:+12025550102");
    private static final Identity CIMS_GROUP = Identity.of("tel:g101");
    private static final Identity VECTORCORE_USER = Identity.of("sip:12025550103@ims.mnc001.mcc001.3gppnetwork.org");
    private static final Identity VECTORCORE_GROUP = Identity.of("sip:DEMO_group@ims.mnc001.mcc001.3gppnetwork.org");

    private DatagramSocket speech;
    private DatagramSocket floor;

    @BeforeEach
    void openMediaPorts() throws IOException {
        speech = new DatagramSocket(0, Loopback.HOST);
        floor = new DatagramSocket(0, Loopback.HOST);
        speech.setSoTimeout((int) Inbox.PATIENCE.toMillis());
    }

    @AfterEach
    void closeMediaPorts() {
        speech.close();
        floor.close();
    }

    @Test
    void cimsLogsOnChangesAndWatchesItsSettingsAndLogsOff() {
        Radio radio = lab.radio(cims());
        SipMessage authorised = replay(
                radio,
                sample("cims-fixtures/14_poc_settings_publish_auth.sip")
                        .replace("ACCESS-TOKEN", TestServer.IDENTITIES.token(CIMS_USER)));
        assertResponse(authorised, 200);
        assertThat(authorised.headers().expires()).hasValue(4_294_967_295L);

        SipMessage changed = replay(
                radio,
                sample("cims-fixtures/15_poc_settings_publish_settings.sip")
                        .replace("poc-etag-1", Messages.header(authorised, "SIP-ETag"))
                        .replace(">manual<", ">automatic<"));
        assertResponse(changed, 200);

        SipMessage notify = subscribe(radio, sample("cims-fixtures/17_poc_settings_subscribe.sip"));
        assertThat(PocSettings.in(notify.bodies())
                        .flatMap(settings -> settings.of(radio.clientId()))
                        .map(PocSettings.Entity::answerMode))
                .contains(AnswerMode.AUTOMATIC);

        SipMessage removed = replay(
                radio,
                sample("cims-fixtures/16_poc_settings_publish_remove.sip")
                        .replace("poc-etag-1", Messages.header(changed, "SIP-ETag")));
        assertResponse(removed, 200);
        assertResponse(dial(radio, CIMS_GROUP).response(), 404, 141);
    }

    @Test
    void cimsRejoinsACallHearsItAndWatchesIt() throws IOException {
        Radio radio = ready(cims(), CIMS_GROUP);
        List<Call> legs = groupCall(CIMS_GROUP, ready(ALICE, CIMS_GROUP), ready(BOB, CIMS_GROUP), radio);
        legs.get(2).leave();
        String session = legs.get(2).sessionIdentity();

        Dialog dialog = answered(radio, sample("cims-fixtures/12_rejoin_invite.sip"), session);

        SipMessage notify = subscribe(radio, sample("cims-fixtures/10_conference_subscribe.sip"), session);
        assertThat(ConferenceInfo.in(notify.bodies()).orElseThrow().endpoints())
                .extracting(ConferenceInfo.Endpoint::user)
                .containsExactlyInAnyOrder(ALICE, BOB, CIMS_USER);
        assertSpeechArrives(legs.get(0).voice().talk(5).get(0));
        assertResponse(radio.send(dialog.request("BYE")), 200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"12_rejoin_invite.sip", "10_conference_subscribe.sip"})
    void anotherServersSessionIdentityIsNotFound(String name) {
        Radio radio = ready(cims(), CIMS_GROUP);

        assertResponse(send(radio, sample("cims-fixtures/" + name)), 404);
    }

    @ParameterizedTest
    @CsvSource({"01_private_invite.sip, true", "02_private_full_duplex_invite.sip, false"})
    void cimsMakesAPrivateCallWithVoiceInBothDirections(String name, boolean floorControl) throws IOException {
        Radio radio = ready(cims());
        Radio callee = ready(RadioOptions.of(CIMS_CALLEE).named("callee"));

        ClientTransaction invite = radio.agent()
                .sendVerbatim(addressed(
                        radio,
                        sample("cims-fixtures/" + name),
                        lab.target().participating().toString()));
        invite.responses().await("ringing", response -> response.status() == 180);
        Call called = callee.awaitCall().answer();
        assertResponse(invite.awaitFinal(), 200);
        Dialog dialog = acknowledge(radio, invite.awaitFinal());

        SessionDescription answer =
                SessionDescription.in(invite.awaitFinal().bodies()).orElseThrow();
        assertThat(answer.floorControl().isPresent()).isEqualTo(floorControl);
        if (floorControl) {
            called.floor().take();
        }
        assertSpeechArrives(called.voice().talk(1).get(0));
        if (floorControl) {
            called.floor().release();
            called.floor().await(FloorMessageType.IDLE);
            // A Floor Request with no fields (TS 24.380 8.2.4).
            sendTo(floor, answer.floorControl().orElseThrow(), "80cc0002000000014d435054");
            called.floor().awaitTakenBy(CIMS_USER);
        }
        // Payload type 96, and one octet-aligned frame of mode 2 (RFC 4867 4.4).
        sendTo(speech, answer.speech().orElseThrow(), "80e000010000014000000001" + "f014" + "a8".repeat(32));
        eventually(
                () -> assertThat(called.voice().heard()).extracting(Frame::hex).containsExactly("a8".repeat(32)));
        assertResponse(radio.send(dialog.request("BYE")), 200);
        assertThat(called.awaitEnd()).isEqualTo("BYE");
    }

    @Test
    void aPrivateCallWithNoCalleeIsRefusedAsCimsRefusesIt() {
        SipMessage expected = SipMessage.parse(ReferenceFiles.sample("cims-fixtures/03_private_reject_403_145.sip"));

        SipMessage response = replay(
                ready(cims()),
                sample("cims-fixtures/01_private_invite.sip").replace("<entry uri=\"tel:+12025550102\"/>", ""));

        assertThat(response.startLine()).isEqualTo(expected.startLine());
        assertThat(Warning.in(response.headers()))
                .first()
                .isEqualTo(Warning.in(expected.headers()).get(0));
    }

    @Test
    void aGroupCallThatIsLabelledPrivateIsToldWhereTheGroupGoes() {
        Radio radio = ready(cims());
        Sample invite = Sample.of("alishir-sipp/invite-group-as-private.sip")
                .replace("mcptt_c1 <sip:mcptt_c1@127.0.0.1:5061>", "<" + radio.publicIdentity() + ">")
                .withMedia(speech.getLocalPort(), floor.getLocalPort())
                .asserted();
        String listed = invite.body().replaceFirst("(?s).*<entry uri=\"([^\"]+)\".*", "$1");

        SipMessage response = replay(radio, invite.replace(listed, CIMS_GROUP.toString()));

        assertResponse(response, 403, 145);
        assertThat(Messages.summary(response)).contains("a group call has it in mcptt-request-uri");
    }

    @Test
    void vectorcorePublishesItsSettingsAndStartsAPcmuCall() {
        Radio radio = lab.radio(RadioOptions.of(VECTORCORE_USER)
                .over(Transport.TCP)
                .clientId(new ClientId(VECTORCORE_USER.toString()))
                .publicIdentity(Identity.of("sip:001010000000001@ims.mnc001.mcc001.3gppnetwork.org")));
        radio.register();
        assertResponse(replay(radio, sample("vectorcore-smoke/publish-poc-settings.sip")), 200);
        radio.affiliate(VECTORCORE_GROUP);
        Radio bob = ready(RadioOptions.of(BOB).codec(Codec.PCMU), VECTORCORE_GROUP);

        Dialog dialog = answered(
                radio,
                sample("vectorcore-smoke/invite-prearranged.sip"),
                lab.target().participating().toString());

        Call member = bob.awaitCall();
        member.floor().awaitTakenBy(VECTORCORE_USER);
        assertResponse(radio.send(dialog.request("BYE")), 200);
        assertThat(member.awaitEnd()).isEqualTo("BYE");
    }

    @Test
    void clearwaterRegistersAUserWithNoMcpttBodyWhoThenCannotCall() {
        Radio core = lab.radio(RadioOptions.of(UNKNOWN).over(Transport.TCP));

        assertResponse(replay(core, Sample.of("clearwater-isc/third-party-register.sip")), 200);
        SipMessage refusal = replay(
                core,
                Sample.of("clearwater-isc/orig-invite-to-as.sip").replace("Route: <sip:127.0.0.1:6050;lr>\r\n", ""));

        assertThat(refusal.status()).isBetween(400, 499);
    }

    @Test
    void aMessageWithOddAddressesAndNoBodyIsRefused() {
        Radio radio = radio(ALICE);

        SipMessage response = replay(radio, sample("issue-fragments/linphone-111-message-head.txt"));

        assertThat(response.status()).isBetween(400, 499);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cims-fixtures/03_private_reject_403_145.sip", "clearwater-isc/200-from-sipp-as.sip"})
    void aResponseToNothingIsDropped(String name) {
        Radio alice = lab.radio(RadioOptions.of(ALICE).over(Transport.TCP));

        alice.agent().sendBytes(Sample.of(name).from(alice.agent()));

        assertResponse(alice.register(), 200);
        assertThat(alice.agent().strayResponses().all()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "openmcx/client-offer.sdp, 200",
        "issue-fragments/sipsorcery-358-media-sections.sdp, 200",
        "issue-fragments/rtpengine-654-offer.sdp, 488"
    })
    void anOfferIsAnsweredLineForLineIfItHasAConfiguredCodec(String name, int status) {
        String text = ReferenceFiles.sampleText(name);
        String head = text.startsWith("v=") ? "" : "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n";
        String offer = Sample.withPorts(head + text, speech.getLocalPort(), floor.getLocalPort());
        Radio alice = ready(ALICE, STATION);

        ClientTransaction invite = alice.agent()
                .send(alice.requests()
                        .groupCall(CHAT, STATION)
                        .with(new BodyPart(SessionDescription.TYPE, offer.getBytes(UTF_8))));

        SipMessage response = invite.awaitFinal();
        assertResponse(response, status);
        if (status == 200) {
            Dialog dialog = acknowledge(alice, response);
            assertThat(SessionDescription.in(response.bodies()).orElseThrow().media())
                    .allMatch(line -> line.port() != 0)
                    .extracting(MediaDescription::type)
                    .containsExactly("audio", "application");
            assertResponse(alice.send(dialog.request("BYE")), 200);
        }
    }

    private void assertSpeechArrives(Frame said) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
        speech.receive(packet);
        assertThat(HexFormat.of().formatHex(packet.getData(), 0, packet.getLength()))
                .endsWith(said.hex());
    }

    private static void sendTo(DatagramSocket socket, MediaDescription stream, String hex) throws IOException {
        byte[] datagram = HexFormat.of().parseHex(hex);
        socket.send(new DatagramPacket(datagram, datagram.length, Loopback.HOST, stream.port()));
    }

    private static RadioOptions cims() {
        return RadioOptions.of(CIMS_USER)
                .named("cims")
                .over(Transport.TCP)
                .clientId(new ClientId("urn:uuid:2f6b8c4e-1a2b-4c3d-9e8f-0a1b2c3d4e5f"))
                .publicIdentity(Identity.of("sip:+12025550101@mcptt.example.org"));
    }

    private Sample sample(String name) {
        return Sample.of(name).asserted().withMedia(speech.getLocalPort(), floor.getLocalPort());
    }

    /** Sends a request to the participating function. */
    private SipMessage replay(Radio radio, Sample sample) {
        return send(radio, sample.withRequestUri(lab.target().participating()));
    }

    private static SipMessage send(Radio radio, Sample sample) {
        return radio.agent().sendVerbatim(sample.from(radio.agent())).awaitFinal();
    }

    /** A session identity holds the server's address, which must not be rewritten. */
    private static byte[] addressed(Radio radio, Sample sample, String uri) {
        return new String(sample.from(radio.agent()), ISO_8859_1)
                .replaceFirst(" \\S+ ", Matcher.quoteReplacement(" " + uri + " "))
                .getBytes(ISO_8859_1);
    }

    private static Dialog answered(Radio radio, Sample invite, String uri) {
        SipMessage response =
                radio.agent().sendVerbatim(addressed(radio, invite, uri)).awaitFinal();
        assertResponse(response, 200);
        return acknowledge(radio, response);
    }

    private static Dialog acknowledge(Radio radio, SipMessage answer) {
        // The radio is also the proxy that recorded the route, and has taken itself out of it.
        Dialog dialog = Dialog.asClient(
                SipMessage.of(answer.startLine(), answer.headers().without("Record-Route"), Bodies.NONE));
        radio.agent().acknowledge(dialog.ack(answer));
        return dialog;
    }

    private SipMessage subscribe(Radio radio, Sample sample) {
        return subscribe(radio, sample, lab.target().participating().toString());
    }

    /** Takes the first NOTIFY, and unsubscribes. */
    private static SipMessage subscribe(Radio radio, Sample sample, String uri) {
        byte[] subscribe = addressed(radio, sample, uri);
        Inbox<SipMessage> notifications = new Inbox<>(radio.agent().name(), Messages::summary);
        radio.agent().openDialog(Messages.callId(SipMessage.parse(subscribe)), notify -> {
            notify.respond(200, "OK");
            notifications.add(notify.request());
        });
        SipMessage response = radio.agent().sendVerbatim(subscribe).awaitFinal();
        assertResponse(response, 200);
        SipMessage first = notifications.await("a NOTIFY");
        Request unsubscribe = Dialog.asClient(response)
                .request("SUBSCRIBE")
                .with(SipMessage.parse(subscribe).headers().only("Event", "Contact"))
                .with("Expires", "0");
        assertResponse(radio.send(unsubscribe), 200);
        notifications.await("the last NOTIFY", notify -> notify.headers().lists("Subscription-State", "terminated"));
        return first;
    }
}
