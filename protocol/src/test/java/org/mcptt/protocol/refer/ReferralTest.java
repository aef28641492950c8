package org.mcptt.protocol.refer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URLEncoder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.info.SessionType;
import org.mcptt.protocol.list.ResourceList;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.protocol.sip.SipHeaders;

class ReferralTest {
    private static final String BOB = "sip:bob@example.org";
    private static final String INFO =
            "<mcpttinfo><mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>";
    private static final String SDP =
            "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\nc=IN IP4 127.0.0.1\r\nm=audio 4000 RTP/AVP 0\r\na=x:1+1%25\r\n";
    private static final String MULTIPART = "--b 1\r\nContent-Type: application/sdp\r\n\r\n" + SDP
            + "\r\n--b 1\r\nContent-Type: application/vnd.3gpp.mcptt-info\r\n\r\n" + INFO + "\r\n--b 1--\r\n";

    private static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("%2B", "+");
    }

    private static BodyPart list(String contentId, String... uris) {
        String entries = Stream.of(uris)
                .map(uri -> "<entry uri=\"" + uri.replace("&", "&amp;") + "\"/>")
                .collect(Collectors.joining());
        return new BodyPart(
                ResourceList.TYPE,
                contentId == null ? SipHeaders.EMPTY : SipHeaders.of("Content-ID", contentId),
                ("<resource-lists><list>" + entries + "</list></resource-lists>").getBytes(UTF_8));
    }

    private static Referral listing(String... uris) {
        return Referral.in(SipHeaders.of("Refer-To", "<cid:a@b>"), Bodies.of(list("<a@b>", uris)));
    }

    static Stream<String> spellings() {
        return Stream.of(
                "Content-Type=" + escaped("multipart/mixed;boundary=\"b 1\"") + "&body=" + escaped(MULTIPART),
                "BODY=" + escaped(MULTIPART) + "&c=multipart/mixed;boundary=%22b%201%22",
                "body=" + escaped("\r\n" + MULTIPART),
                "Content-Type=multipart/mixed&body=" + escaped(MULTIPART),
                "body="
                        + escaped("Content-Type: multipart/mixed;boundary=\"b 1\"\r\nMIME-Version: 1.0\r\n\r\n"
                                + MULTIPART),
                "body=" + escaped(SDP) + "&body=" + escaped("\uFEFF" + INFO) + "&",
                "Content-Type=application/sdp&body=" + escaped(SDP) + "&body="
                        + escaped(INFO).replace("%3C", "%3c"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void theBodiesAreFoundHoweverTheyArePackedAndAreUnescapedOnce(String headers) {
        Referral referral = listing(BOB + ";user=phone?Answer-Mode=Automatic&Subject=100%2525%&" + headers);

        assertThat(referral.method()).isEqualTo("INVITE");
        assertThat(referral.target()).hasToString(BOB);
        assertThat(referral.content().headers())
                .isEqualTo(SipHeaders.of("Answer-Mode", "Automatic", "Subject", "100%25%"));
        assertThat(SessionDescription.in(referral.content().bodies())).contains(SessionDescription.parse(SDP));
        assertThat(McpttInfo.in(referral.content().bodies()).orElseThrow().get(Parameter.SESSION_TYPE))
                .contains(SessionType.PRIVATE);
    }

    @Test
    void aBodyThatIsEscapedTwiceIsRefusedWithTheCause() {
        assertThatThrownBy(() -> listing(BOB + "?body=" + escaped(escaped(INFO))))
                .hasMessageContaining("once it is unescaped: %3Cmcpttinfo");
    }

    @Test
    void anEscapedLineBreakStartsNoHeader() {
        assertThat(listing(BOB + "?Privacy=id%0D%0AP-Asserted-Identity:%20x")
                        .content()
                        .headers()
                        .fields())
                .hasSize(1);
    }

    @Test
    void thereIsALimitOnHeaders() {
        assertThatThrownBy(() -> listing(BOB + "?" + "a=1&".repeat(UriHeaders.MAX_FIELDS) + "a=1"))
                .hasMessageContaining("more than 64 headers");
    }

    @ParameterizedTest
    @CsvSource({
        "<cid:a%40b>, <a@b>",
        "CID:a@b, a@b",
        "<cid:a@b>, <cid:a@b>",
        "<cid:a%25b>, <a%b>",
        "<cid:a%40b>, <a%40b>",
        "<cid:a@b>,"
    })
    void theListIsFoundByItsContentId(String referTo, String contentId) {
        assertThat(Referral.in(SipHeaders.of("r", referTo), Bodies.of(list(contentId, BOB)))
                        .target())
                .hasToString(BOB);
    }

    @Test
    void ofSeveralListsTheNamedOneCountsAndALoneOneIsNamedByTheRequest() {
        SipHeaders referTo = SipHeaders.of("Refer-To", "<cid:2>");

        assertThat(Referral.in(referTo, Bodies.of(list("<1>", "tel:1"), list("<2>", "tel:2")))
                        .target())
                .hasToString("tel:2");
        assertThat(Referral.in(referTo.with("Content-ID", "<2>"), Bodies.of(list(null, BOB)))
                        .target())
                .hasToString(BOB);
        assertThatThrownBy(() -> Referral.in(referTo.with("Content-ID", "<1>"), Bodies.of(list(null, BOB))))
                .hasMessageContaining("cid:2");
    }

    @Test
    void theFirstEntryWithABodySpeaksForAll() {
        Referral referral = listing("tel:+1", BOB + "?body=" + escaped(INFO));

        assertThat(referral.targets().uris()).hasSize(2);
        assertThat(McpttInfo.in(referral.content().bodies())).isPresent();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<sip:s@h;gr=1;method=BYE>",
                "<sip:s@h;METHOD=bye;gr>",
                "sip:s@h;method=BYE",
                "<sip:s@h>;method=\"BYE\"",
                "<sip:s@h?method=BYE>"
            })
    void theMethodIsFoundWhereverItStands(String referTo) {
        Referral referral = Referral.in(SipHeaders.of("Refer-To", referTo), Bodies.NONE);

        assertThat(referral.method()).isEqualTo("BYE");
        assertThat(referral.target()).hasToString("sip:s@h");
    }

    @Test
    void aDialogIsNamedFromTheReceiversSide() {
        DialogId ours = new DialogId("a\"<1@h", "server", "client");

        assertThat(ours.replaces().first("Replaces")).contains("a\"<1@h;to-tag=client;from-tag=server");
        assertThat(DialogId.targetOf(SipHeaders.of("target-dialog", "a\"<1@h ; Remote-Tag = client;local-tag=server")))
                .contains(ours);
    }

    @Property(seed = "1")
    void whatIsWrittenIntoAUriIsRead(
            @ForAll byte[] content, @ForAll @CharRange(from = '!', to = '\u024f') String value) {
        SipHeaders headers = SipHeaders.of("Subject", value);
        String uri = new UriHeaders(headers, Bodies.of(new BodyPart("a/b", content))).addTo(BOB);

        UriHeaders read = listing(uri).content();

        assertThat(read.headers()).isEqualTo(headers);
        assertThat(read.bodies().parts().stream()
                        .map(BodyPart::content)
                        .findFirst()
                        .orElse(new byte[0]))
                .isEqualTo(content);
    }

    @Property(seed = "2", tries = 2000)
    void aDamagedListIsReadOrRefused(@ForAll long seed) {
        Mutations.readsOrRefuses(
                list(null, BOB + "?a=b&body=" + escaped(MULTIPART)).content(),
                seed,
                document -> Referral.in(
                        SipHeaders.of("Refer-To", "<cid:1>"), Bodies.of(new BodyPart(ResourceList.TYPE, document))));
    }
}
