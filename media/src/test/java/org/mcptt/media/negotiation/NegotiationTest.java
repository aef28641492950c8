package org.mcptt.media.negotiation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.Member;
import org.mcptt.media.CallMedia;
import org.mcptt.media.CallMedia.Entry;
import org.mcptt.media.MediaOptions;
import org.mcptt.media.floor.FloorTerms;
import org.mcptt.media.floor.ImplicitRequest;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.testing.ReferenceFiles;

class NegotiationTest {
    private static final String AMR = "m=audio 4000 RTP/AVP 96\na=rtpmap:96 AMR-WB/16000\n";
    private static final String FLOOR = "m=application 4002 udp MCPTT\n";
    private static final Identity ALICE = Identity.of("sip:alice@example.org");
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private Member member = new Member(ALICE, 10, false, false, true, true, false);
    private CallMedia.Options options = new CallMedia.Options("call", false, true, false, Optional.empty());
    private List<String> codecs = MediaOptions.DEFAULT_CODECS;
    private int priorityLevels = 255;
    private Negotiation negotiation;

    private static SessionDescription sdp(String media) {
        return SessionDescription.parse("v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n" + media);
    }

    /** The SDP of a sample, which may be a whole SIP message. */
    private static SessionDescription sample(String name) {
        String text = ReferenceFiles.sampleText(name);
        return text.contains("v=0")
                ? SessionDescription.parse(text.substring(text.indexOf("v=0")).split("\n--", 2)[0])
                : sdp(text);
    }

    private void openWith(SessionDescription offer) {
        CallProfile call = new CallProfile(
                new StreamReader(LOOPBACK), new Codecs(codecs).require(offer), options, priorityLevels, 77);
        negotiation = new Negotiation(call, member, 20_000, 20_001);
    }

    private Agreement initiate(SessionDescription offer) {
        openWith(offer);
        return negotiation.answerFirst(offer, Entry.INITIATING, true, 78).agreement();
    }

    private void invite(String initiatorsMedia) {
        openWith(sdp(initiatorsMedia));
        negotiation.offer();
    }

    private List<String> ours(String prefix) {
        return negotiation
                .description()
                .toString()
                .lines()
                .filter(line -> line.startsWith(prefix))
                .toList();
    }

    private String ourFloorParameters() {
        return negotiation
                .description()
                .floorControl()
                .orElseThrow()
                .floorParameters()
                .toString();
    }

    @Test
    void aCapturedOfferWithALargeFloorSsrcIsAnswered() {
        Agreement agreement = initiate(sample("openmcx/client-offer.sdp"));
        assertThat(negotiation.description().toString().lines().skip(3))
                .containsExactly(
                        "c=IN IP4 127.0.0.1",
                        "t=0 0",
                        "m=audio 20000 RTP/AVP 96",
                        "i=speech",
                        "a=rtpmap:96 AMR-WB/16000/1",
                        "a=fmtp:96 octet-align=0;mode-change-capability=2",
                        "a=ptime:20",
                        "a=maxptime:240",
                        "a=sendrecv",
                        "m=application 20001 udp MCPTT",
                        "a=fmtp:MCPTT mc_floor_ssrc=77");
        assertThat(agreement)
                .isEqualTo(new Agreement(
                        Optional.of(new InetSocketAddress(LOOPBACK, 20_124)),
                        Optional.of(new InetSocketAddress(LOOPBACK, 20_126)),
                        true,
                        false,
                        new VoiceFormat(96, Packing.BANDWIDTH_EFFICIENT),
                        Map.of(96, Packing.BANDWIDTH_EFFICIENT),
                        new FloorTerms(true, false, 0),
                        3_166_165_441L));
    }

    @ParameterizedTest
    @CsvSource({
        "alishir-sipp/invite-group-as-private.sip, 0, OPAQUE, mc_queueing;mc_priority=7;mc_granted;mc_implicit_request;mc_ssrc=78",
        "vectorcore-smoke/invite-prearranged.sip, 0, OPAQUE, mc_priority=7;mc_granted;mc_implicit_request;mc_ssrc=78",
        "cims-fixtures/01_private_invite.sip, 96, OCTET_ALIGNED, mc_queueing;mc_priority=5",
        "issue-fragments/sipsorcery-358-media-sections.sdp, 0, OPAQUE, mc_queueing;mc_priority=4"
    })
    void theOffersOfRealClientsAreAnswered(String name, int payloadType, Packing packing, String floor) {
        assertThat(initiate(sample(name)).toClient()).isEqualTo(new VoiceFormat(payloadType, packing));
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP " + payloadType, "m=application 20001 udp MCPTT");
        assertThat(ourFloorParameters()).isEqualTo(floor);
    }

    @Test
    void anOfferWithNoFloorLineGetsNoneAndOnlyListens() {
        Agreement agreement = initiate(sample("cims-fixtures/02_private_full_duplex_invite.sip"));
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP 96");
        assertThat(agreement.hears()).isTrue();
        assertThat(agreement.terms().mayTalk()).isFalse();
    }

    @Test
    void anyCodecCanBeConfiguredAndALinesOwnAddressOverridesTheSessions() {
        codecs = List.of("opus/8000", "OPUS/48000");
        Agreement agreement = initiate(sample("issue-fragments/rtpengine-654-offer.sdp"));
        assertThat(agreement.speechAddress()).contains(new InetSocketAddress(LOOPBACK, 30_014));
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP 96", "m=application 0 udp XXXXXXXX");
        assertThat(ours("a=rtpmap")).containsExactly("a=rtpmap:96 opus/48000/2");
    }

    @Test
    void linesKeepTheirOrderAndUnknownOnesAreRefused() {
        Agreement agreement = initiate(sdp(
                "m=video 5000 RTP/AVP 31\nm=application 4002 UDP MCPTT\nc=IN IP4 127.0.0.2\na=floorid:0 mstrm:audio\n"
                        + "a=mcptt-floor-request-uri:sip:x\nm=audio 6000 RTP/SAVP 0\n" + AMR + AMR));
        assertThat(ours("m="))
                .containsExactly(
                        "m=video 0 RTP/AVP 31",
                        "m=application 20001 udp MCPTT",
                        "m=audio 0 RTP/SAVP 0",
                        "m=audio 20000 RTP/AVP 96",
                        "m=audio 0 RTP/AVP 96");
        assertThat(agreement.floorAddress()).contains(new InetSocketAddress("127.0.0.2", 4002));
    }

    @Test
    void theConfiguredOrderChoosesTheCodecAmongFormatsThatCanBeRelayed() {
        initiate(sdp(
                "m=audio 4000 RTP/AVP 0 97 98\na=rtpmap:97 AMR-WB/16000\na=fmtp:97 crc=1\na=rtpmap:98 amr-wb/16000\n"));
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP 98");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "m=audio 4000 RTP/AVP 18 | AMR-WB, PCMU, PCMA",
                "m=audio 0 RTP/AVP 0 | no RTP/AVP speech stream",
                "m=audio 4000 RTP/SAVP 0 | no RTP/AVP speech stream",
                "m=audio 4000 RTP/AVP 96,a=rtpmap:96 AMR-WB/16000/2 | supported format",
                "m=audio 4000 RTP/AVP 96,a=rtpmap:96 AMR-WB/16000,a=fmtp:96 interleaving=4 | supported format",
                "m=audio 4000 RTP/AVP 72,a=rtpmap:72 AMR-WB/16000 | supported format",
                "m=audio 4000 RTP/AVP 0,c=IN IP4 radio.invalid | not a unicast IP address: radio.invalid",
                "m=audio 4000 RTP/AVP 0,m=application 4002 udp MCPTT,c=IN IP4 233.252.0.1 | not a unicast IP address",
                "m=audio 4000 RTP/AVP 0,c=IN IP6 ::1 | IP version"
            })
    void anOfferThatCannotBeUsedGets488AndTheReason(String media, String reason) {
        assertThatThrownBy(() -> initiate(sdp(media.replace(',', '\n'))))
                .isInstanceOf(RefusedException.class)
                .hasMessageStartingWith("488")
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({"7, 10, 255, 7", "200, 10, 255, 10", "200, 100, 8, 8", "7, 0, 255, 0"})
    void thePriorityIsTheLowestOfOfferMemberAndLevels(int offered, int ofMember, int levels, int agreed) {
        member = new Member(ALICE, ofMember, false, false, true, true, false);
        priorityLevels = levels;
        assertThat(initiate(sdp(AMR + FLOOR + "a=fmtp:MCPTT mc_priority=" + offered))
                        .terms()
                        .maxPriority())
                .isEqualTo(agreed);
        assertThat(ourFloorParameters()).isEqualTo(agreed == 0 ? "" : "mc_priority=" + agreed);
    }

    @ParameterizedTest
    @CsvSource({"true, true, false, mc_queueing", "false, false, false, mc_priority=5", "false, true, true, ''"})
    void policyTakesParametersOutOfTheAnswer(boolean receiveOnly, boolean queueing, boolean cutIn, String answered) {
        member = new Member(ALICE, 10, false, receiveOnly, true, true, false);
        options = new CallMedia.Options("call", false, queueing, cutIn, Optional.empty());
        assertThat(initiate(sdp(AMR + FLOOR + "a=fmtp:MCPTT mc_queueing;mc_priority=5"))
                        .terms())
                .isEqualTo(new FloorTerms(
                        !receiveOnly, answered.contains("queueing"), answered.contains("priority") ? 5 : 0));
        assertThat(ourFloorParameters()).isEqualTo(answered);
    }

    @ParameterizedTest
    @CsvSource({
        "mc_granted;mc_implicit_request, INITIATING, true, GRANTED, mc_granted;mc_implicit_request;mc_ssrc=78",
        "mc_granted;mc_implicit_request, INITIATING, false, ACCEPTED, mc_implicit_request;mc_ssrc=78",
        "mc_implicit_request, INITIATING, true, ACCEPTED, mc_implicit_request;mc_ssrc=78",
        "mc_granted, INITIATING, true, NONE, ''",
        "mc_granted;mc_implicit_request, JOINING, false, ACCEPTED, mc_implicit_request;mc_ssrc=78",
        "mc_granted;mc_implicit_request, JOINING, true, GRANTED, mc_granted;mc_implicit_request;mc_ssrc=78",
        "mc_granted;mc_implicit_request, REJOINING, true, NONE, ''"
    })
    void theImplicitRequestDependsOnHowTheClientComesIn(
            String offered, Entry entry, boolean free, ImplicitRequest request, String answered) {
        SessionDescription offer = sdp(AMR + FLOOR + "a=fmtp:MCPTT " + offered);
        openWith(offer);
        assertThat(negotiation.answerFirst(offer, entry, free, 78).request()).isEqualTo(request);
        assertThat(ourFloorParameters()).isEqualTo(answered);
        negotiation.answerAgain(offer);
        assertThat(ourFloorParameters()).isEmpty();
    }

    @Test
    void aReceiveOnlyInitiatorIsNotGrantedTheFloorInTheAnswer() {
        member = new Member(ALICE, 10, false, true, true, true, false);
        initiate(sdp(AMR + FLOOR + "a=fmtp:MCPTT mc_granted;mc_implicit_request"));
        assertThat(ourFloorParameters()).doesNotContain("mc_granted");
    }

    @ParameterizedTest
    @CsvSource({
        "sendrecv, sendrecv, true, true",
        "sendonly, recvonly, true, false",
        "recvonly, sendonly, false, true",
        "inactive, inactive, false, false"
    })
    void theDirectionIsMirroredFromEitherLevel(String offered, String answered, boolean talks, boolean hears) {
        for (String media : List.of("a=" + offered + "\n" + AMR, "a=inactive\n" + AMR + "a=" + offered + "\n")) {
            Agreement agreement = initiate(sdp(media + FLOOR));
            assertThat(ours("a=")).contains("a=" + answered);
            assertThat(List.of(agreement.terms().mayTalk(), agreement.hears())).containsExactly(talks, hears);
        }
    }

    @Test
    void anInvitedMemberIsOfferedBothPackingsAndItsOwnPriority() {
        invite(AMR + "a=fmtp:96 mode-set=0,1,2; x-vendor=7; octet-align=1");
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP 96 97", "m=application 20001 udp MCPTT");
        assertThat(ours("a=fmtp"))
                .containsExactly(
                        "a=fmtp:96 mode-set=0,1,2;octet-align=1",
                        "a=fmtp:97 octet-align=0;mode-set=0,1,2",
                        "a=fmtp:MCPTT mc_queueing;mc_priority=10;mc_floor_ssrc=77");
    }

    @Test
    void aJoinerIsHeldToTheCallsModesAndGivenItsPackingIfItHasAChoice() {
        openWith(sdp(AMR + "a=fmtp:96 octet-align=1;mode-set=2"));
        negotiation.answerFirst(
                sdp(
                        "m=audio 4000 RTP/AVP 98 99\na=rtpmap:98 AMR-WB/16000\na=rtpmap:99 AMR-WB/16000\na=fmtp:99 octet-align=1"),
                Entry.JOINING,
                true,
                78);
        assertThat(ours("a=fmtp")).containsExactly("a=fmtp:99 mode-set=2;octet-align=1");
    }

    @Test
    void anAnswersOwnPackingCountsOverTheOneOfferedUnderThatType() {
        invite(AMR + "a=fmtp:96 octet-align=1");
        Agreement agreement = negotiation.answered(sample("openmcx/callee-answer.sdp"));
        assertThat(agreement.toClient()).isEqualTo(new VoiceFormat(96, Packing.BANDWIDTH_EFFICIENT));
        assertThat(agreement.fromClient()).containsEntry(96, Packing.BANDWIDTH_EFFICIENT);
        assertThat(agreement.floorSsrc()).isEqualTo(3_887_874_777L);
    }

    /** Some clients read mc_priority as one digit, and echo 1 for 10. */
    @ParameterizedTest
    @CsvSource({"mc_priority=1, 1", "mc_priority=250, 10", "mc_granted, 0"})
    void anAnswerCanLowerThePriorityButNotRaiseIt(String answered, int agreed) {
        invite(AMR);
        assertThat(negotiation
                        .answered(sdp(AMR + FLOOR + "a=fmtp:MCPTT " + answered))
                        .terms())
                .isEqualTo(new FloorTerms(true, false, agreed));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "m=application 0 udp MCPTT"})
    void anAnswerWithoutFloorControlOrRtpmapMakesAListener(String floor) {
        invite(AMR);
        Agreement agreement = negotiation.answered(sdp("m=audio 4000 RTP/AVP 97\n" + floor));
        assertThat(agreement.toClient()).isEqualTo(new VoiceFormat(97, Packing.OCTET_ALIGNED));
        assertThat(agreement.floorAddress()).isEmpty();
        assertThat(agreement.terms().mayTalk()).isFalse();
    }

    @Test
    void theVersionRisesOnlyWithAChangeAndARefusedOfferChangesNothing() {
        initiate(sdp(AMR + FLOOR));
        SessionDescription first = negotiation.description();
        negotiation.answerAgain(sdp(AMR + FLOOR));
        assertThatThrownBy(() -> negotiation.answerAgain(sdp("m=audio 4000 RTP/AVP 0")))
                .hasMessageContaining("AMR-WB, the codec of this call");
        assertThat(negotiation.description()).isEqualTo(first);
        negotiation.answerAgain(sdp(AMR + "a=sendonly\n" + FLOOR));
        assertThat(negotiation.description().origin()).isEqualTo(first.origin().replace(" 1 IN", " 2 IN"));
    }

    @Test
    void unknownAmrParametersAreLeftOutOfTheAnswer() {
        initiate(sdp(AMR + "a=fmtp:96 x-vendor=7; Octet-Align=1; max-red=0"));
        assertThat(ours("a=fmtp")).containsExactly("a=fmtp:96 Octet-Align=1;max-red=0");
    }

    @Test
    void aJoinersFormatWithTheCallsModesIsTakenEvenInTheOtherPacking() {
        openWith(sdp(AMR + "a=fmtp:96 mode-set=0,1,2"));
        Agreement agreement = negotiation
                .answerFirst(
                        sdp("m=audio 4000 RTP/AVP 98 99\na=rtpmap:98 AMR-WB/16000\na=fmtp:98 mode-set=8\n"
                                + "a=rtpmap:99 AMR-WB/16000\na=fmtp:99 octet-align=1;mode-set=0,1,2"),
                        Entry.JOINING,
                        true,
                        78)
                .agreement();
        assertThat(agreement.toClient()).isEqualTo(new VoiceFormat(99, Packing.OCTET_ALIGNED));
    }

    @Test
    void aClientMayStillSendItsEarlierPayloadTypeAfterANewOffer() {
        initiate(sdp(AMR));
        Agreement changed = negotiation.answerAgain(sdp(AMR.replace("96", "99") + "a=fmtp:99 octet-align=1"));
        assertThat(changed.toClient()).isEqualTo(new VoiceFormat(99, Packing.OCTET_ALIGNED));
        assertThat(changed.fromClient()).isEqualTo(Map.of(96, Packing.BANDWIDTH_EFFICIENT, 99, Packing.OCTET_ALIGNED));
        assertThat(negotiation.answerAgain(sdp(AMR + "a=fmtp:96 octet-align=1")).fromClient())
                .containsEntry(96, Packing.OCTET_ALIGNED);
    }

    @Test
    void aClientThatStartsWithTheUnspecifiedAddressIsSentNothingUntilItGivesOne() {
        Agreement held =
                initiate(sdp("c=IN IP4 0.0.0.0\n" + AMR + FLOOR + "a=fmtp:MCPTT mc_granted;mc_implicit_request"));
        assertThat(ours("m=")).containsExactly("m=audio 20000 RTP/AVP 96", "m=application 20001 udp MCPTT");
        assertThat(ourFloorParameters()).doesNotContain("mc_granted");
        assertThat(List.of(held.speechAddress(), held.floorAddress())).containsOnly(Optional.empty());
        assertThat(List.of(held.hears(), held.terms().mayTalk())).containsOnly(false);
        Agreement resumed = negotiation.answerAgain(sdp(AMR + FLOOR));
        assertThat(List.of(resumed.hears(), resumed.terms().mayTalk())).containsOnly(true);
    }

    @Test
    void theUnspecifiedAddressInANewOfferIsHold() {
        Agreement before = initiate(sdp(AMR + FLOOR));
        Agreement held = negotiation.answerAgain(sdp("c=IN IP4 0.0.0.0\n" + AMR + FLOOR));
        assertThat(held.hears()).isFalse();
        assertThat(held.speechAddress()).isEqualTo(before.speechAddress());
        assertThat(held.floorAddress()).isEqualTo(before.floorAddress());
    }

    @Test
    void theFirstExchangeOfAPrivateCallSettlesWhetherAClientTalksWithoutTheFloor() {
        options = new CallMedia.Options("call", false, true, false, Optional.empty(), false, 1, CallMedia.Mode.PRIVATE);
        invite(AMR + FLOOR);
        assertThat(negotiation.answered(sdp(AMR + FLOOR)).talksFreely()).isFalse();
        assertThat(negotiation
                        .answered(sdp(AMR + "m=application 0 udp MCPTT\n"))
                        .talksFreely())
                .isFalse();

        invite(AMR + FLOOR);
        assertThat(negotiation.answered(sdp(AMR)).talksFreely()).isTrue();
        assertThat(negotiation.answered(sdp(AMR + FLOOR)).talksFreely()).isTrue();
    }
}
