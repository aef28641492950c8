package org.mcptt.protocol.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mutations;
import org.mcptt.testing.ReferenceFiles;

class SessionDescriptionTest {
    private static final String HEAD = "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\n";
    private static final String OFFER = HEAD + """
            m=audio 4000 RTP/AVP 96 0
            a=rtpmap:96 AMR-WB/16000/1
            i=speech
            a=fmtp:96 octet-align=1; mode-set=2
            m=application 4001 UDP MCPTT
            c=IN IP4 127.0.0.2
            a=floorid:0 mstrm:audio
            a=fmtp:MCPTT mc_queing;mc_priority=15;mc_floor_ssrc=4000000000""";

    @Test
    void readsWhatClientsReallyWrite() {
        SessionDescription offer = SessionDescription.parse(OFFER);
        MediaDescription floor = offer.floorControl().orElseThrow();

        assertThat(offer.speech().orElseThrow().payloadFormats())
                .containsExactly(
                        new PayloadFormat(96, "AMR-WB", 16_000, 1, "octet-align=1; mode-set=2"),
                        new PayloadFormat(0, "PCMU", 8000, 1, ""));
        assertThat(offer.addressOf(floor)).contains("127.0.0.2");
        assertThat(floor.floorParameters()).hasToString("mc_queueing;mc_priority=15;mc_floor_ssrc=4000000000");
    }

    @Test
    void trailingSpacesAndAnOverriddenSessionAddressDoNoHarm() {
        SessionDescription offer =
                SessionDescription.parse(ReferenceFiles.sampleText("issue-fragments/rtpengine-654-offer.sdp"));

        assertThat(offer.address()).isEqualTo("0.0.0.0");
        assertThat(offer.addressOf(offer.speech().orElseThrow())).isPresent().isNotEqualTo(Optional.of("0.0.0.0"));
    }

    @Test
    void theSpeechLineIsTheOneTitledSo() {
        SessionDescription offer = SessionDescription.parse(
                HEAD + "m=audio 1 RTP/AVP 0\nm=audio 2 RTP/AVP 0\ni=speech\nm=application 0 udp MCPTT");

        assertThat(offer.speech().orElseThrow().port()).isEqualTo(2);
        assertThat(offer.floorControl()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"m=audio 70000 RTP/AVP 0", "m=audio -1 RTP/AVP 0", "m=audio 1 RTP/AVP", "c=IN IP4", "junk"})
    void namesTheLineThatIsWrong(String line) {
        assertThatThrownBy(() -> SessionDescription.parse(HEAD + line))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(line);
    }

    @Test
    void sizesAreLimited() {
        assertThatThrownBy(() -> SessionDescription.parse(HEAD + "m=audio 1 RTP/AVP 0\n".repeat(17)))
                .hasMessageContaining("more than 16");
        assertThatThrownBy(() -> SessionDescription.parse(HEAD + "a=x\n".repeat(512)))
                .hasMessageContaining("more than 512");
    }

    @Property(seed = "1", tries = 2000)
    void whatIsReadOfADamagedOfferReadsBackTheSame(@ForAll long seed) {
        Mutations.readsOrRefuses(OFFER.getBytes(UTF_8), seed, bytes -> {
            SessionDescription offer = SessionDescription.parse(new String(bytes, UTF_8));
            offer.media().forEach(MediaDescription::payloadFormats);
            offer.media().forEach(MediaDescription::floorParameters);
            assertThat(SessionDescription.parse(offer.toString())).isEqualTo(offer);
        });
    }
}
