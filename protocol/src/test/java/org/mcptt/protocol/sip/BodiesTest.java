package org.mcptt.protocol.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.info.McpttInfo;
import org.mcptt.protocol.info.Parameter;
import org.mcptt.protocol.sdp.SessionDescription;
import org.mcptt.testing.ReferenceFiles;

class BodiesTest {
    private static final BodyPart XML = new BodyPart(McpttInfo.TYPE, "<a>Zürich 소방\r\n\r\n</a>".getBytes(UTF_8));

    private static Bodies sample(String name) {
        return SipMessage.parse(ReferenceFiles.sample(name)).bodies();
    }

    @ParameterizedTest
    @CsvSource({
        "alishir-sipp/invite-group-as-private.sip, 3",
        "cims-fixtures/01_private_invite.sip, 3",
        "cims-fixtures/12_rejoin_invite.sip, 2",
        "vectorcore-smoke/invite-prearranged.sip, 2"
    })
    void otherProjectsInvitationsAreRead(String name, int parts) {
        Bodies bodies = sample(name);

        assertThat(bodies.parts()).hasSize(parts);
        assertThat(SessionDescription.in(bodies).orElseThrow().floorControl()).isPresent();
        assertThat(McpttInfo.in(bodies).orElseThrow().get(Parameter.SESSION_TYPE))
                .isPresent();
    }

    @Test
    void aThirdPartyRegisterCarriesTheClientsOwn() {
        SipMessage inner = SipMessage.parse(sample("clearwater-isc/third-party-register.sip")
                .find(SipMessage.TYPE)
                .orElseThrow()
                .content());

        assertThat(inner.method()).isEqualTo("REGISTER");
        assertThat(inner.headers().value("Contact").orElseThrow().value()).isEqualTo("sip:mcptt_c1@127.0.0.1:5060");
    }

    @Test
    void blankLinesAndWideCharactersSurviveInsideAnInnerMessage() {
        SipMessage inner = SipMessage.of(
                "REGISTER sip:a SIP/2.0", SipHeaders.EMPTY, Bodies.of(XML, new BodyPart("text/plain", new byte[1])));
        SipMessage outer = SipMessage.of(
                "REGISTER sip:b SIP/2.0",
                SipHeaders.EMPTY,
                Bodies.of(new BodyPart(SipMessage.TYPE, inner.toBytes()), XML));

        BodyPart carried =
                SipMessage.parse(outer.toBytes()).bodies().find(SipMessage.TYPE).orElseThrow();

        assertThat(SipMessage.parse(carried.content())
                        .bodies()
                        .find(McpttInfo.TYPE)
                        .orElseThrow()
                        .content())
                .isEqualTo(XML.content());
    }

    @Test
    void multipartIsWrittenPlainly() {
        Bodies.Encoded body = Bodies.of(
                        new BodyPart("a/b", "1".getBytes(UTF_8)), new BodyPart("c/d", "2".getBytes(UTF_8)))
                .encode()
                .orElseThrow();

        assertThat(body.contentType()).isEqualTo("multipart/mixed;boundary=mcptt");
        assertThat(new String(body.content(), UTF_8))
                .isEqualTo(
                        "--mcptt\r\nContent-Type: a/b\r\n\r\n1\r\n--mcptt\r\nContent-Type: c/d\r\n\r\n2\r\n--mcptt--\r\n");
    }

    @Test
    void theXmlSuffixMayBeMissingButTwoPartsOfOneTypeAreAmbiguous() {
        BodyPart early = new BodyPart("Application/vnd.3gpp.mcptt-info", new byte[1]);

        assertThat(Bodies.of(early).find(McpttInfo.TYPE)).isPresent();
        assertThatThrownBy(() -> Bodies.of(early, XML).find(McpttInfo.TYPE)).hasMessageContaining("has 2 ");
    }

    @Test
    void partsAndNestingAreLimited() {
        Bodies.Encoded wide = new Bodies(Collections.nCopies(Multipart.MAX_PARTS + 1, XML))
                .encode()
                .orElseThrow();
        assertThatThrownBy(() -> Bodies.parse(wide.contentType(), wide.content()))
                .hasMessageContaining("more than 32 parts");

        String nested = "x";
        for (int depth = Multipart.MAX_DEPTH; depth >= 0; depth--) {
            nested = "--b%d\r\nContent-Type: multipart/mixed;boundary=b%d\r\n\r\n%s\r\n--b%d--"
                    .formatted(depth, depth + 1, nested, depth);
        }
        byte[] deep = nested.getBytes(UTF_8);
        assertThatThrownBy(() -> Bodies.parse("multipart/mixed;boundary=b0", deep))
                .hasMessageContaining("more than 4 deep");
        assertThatThrownBy(() -> Bodies.parse("multipart/mixed", deep)).hasMessageContaining("boundary");
        assertThatThrownBy(() -> Bodies.parse("multipart/mixed;boundary=zz", deep))
                .hasMessageContaining("boundary");
    }

    @Property(seed = "1")
    void anyBytesSurviveAsAPart(@ForAll @Size(min = 1, max = 200) byte[] content) {
        Bodies.Encoded body =
                Bodies.of(new BodyPart("a/b", content), XML).encode().orElseThrow();

        assertThat(Bodies.parse(body.contentType(), body.content())
                        .parts()
                        .get(0)
                        .content())
                .isEqualTo(content);
    }

    @Property(seed = "1", tries = 2000)
    void aDamagedMessageIsReadOrRefused(@ForAll long seed) {
        SipHeaders headers = SipHeaders.of("To", "\"A\" <sip:a@b>;tag=1", "Expires", "5");
        byte[] clean = SipMessage.of("INVITE sip:a SIP/2.0", headers, Bodies.of(XML, XML))
                .toBytes();

        Mutations.readsOrRefuses(clean, seed, bytes -> {
            SipMessage message = SipMessage.parse(bytes);
            message.headers().values("To");
            message.headers().expires();
            message.bodies();
        });
    }
}
