package org.mcptt.protocol.list;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.list.ResourceList.Entry;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;
import org.xml.sax.SAXException;

class ResourceListTest {
    private static final Identity ALICE = Identity.of("sip:a&lice@example.org");
    private static final Identity BOB = Identity.of("sip:bob@example.org");
    private static final ResourceList BOTH = new ResourceList(List.of(new Entry(ALICE, false), new Entry(BOB, true)));

    private static ResourceList list(String entries) {
        return ResourceList.parse(("<resource-lists><list>" + entries + "</list></resource-lists>").getBytes(UTF_8));
    }

    @Test
    void whatIsWrittenIsValid() throws SAXException {
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        Validator validator = factory.newSchema(Stream.of("xml.xsd", "resourcelists.xsd")
                        .map(file -> new StreamSource(
                                ReferenceFiles.path("spec/xsd/ietf/" + file).toFile()))
                        .toArray(Source[]::new))
                .newValidator();
        String text = BOTH.toPart().text();

        assertThat(text).contains("cp:anonymize=\"true\"", "xmlns:cp=\"urn:ietf:params:xml:ns:copycontrol\"");
        assertThatCode(() -> validator.validate(new StreamSource(new StringReader(text))))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> validator.validate(new StreamSource(new StringReader(text.replace("uri=", "url=")))))
                .isInstanceOf(SAXException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"01_private_invite.sip", "02_private_full_duplex_invite.sip"})
    void anotherClientsCalleeIsRead(String sample) {
        assertThat(ResourceList.in(SipMessage.parse(ReferenceFiles.sample("cims-fixtures/" + sample))
                        .bodies()))
                .contains(ResourceList.of(List.of(Identity.of("tel:+12025550102"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip:bob@example.org?Answer-Mode=Manual&amp;body=%3Cmcpttinfo%3Esip%3Aa%40b | sip:bob@example.org
            sip:bob@example.org;user=phone?body=&lt;a b="sip:c@d"/>&#10;               | sip:bob@example.org
            &lt;sip:bob@example.org?Priv-Answer-Mode=Auto>                             | sip:bob@example.org
            sip:example.org?body=sip:c@d                                               | sip:example.org
            tel:+1-555?Priv-Answer-Mode=Auto                                           | tel:+1555
            tel:7;phone-context=example.org?body=x                                     | tel:7;phone-context=example.org
            sip:who?@example.org?body=x                                                | sip:who?@example.org
            """)
    void theHeadersOfAnEntryForReferAreNoPartOfItsUser(String uri, String user) {
        assertThat(list("<entry uri='" + uri + "'/>").uris()).singleElement().hasToString(user);
    }

    @Test
    void listsAreRunTogetherAndNoWishForPrivacyIsLost() {
        assertThat(list("""
                <display-name>Crew</display-name>
                <entry uri=" sip:a&amp;lice@EXAMPLE.org " xmlns:c="urn:ietf:params:xml:ns:copycontrol" c:anonymize="false"/>
                <list><entry uri="sip:bob@example.org" anonymize="1"><display-name>Bob</display-name></entry></list>
                </list><list><entry uri="sip:bob@example.org"/>""")).isEqualTo(BOTH);
    }

    @Test
    void badInputIsExplained() {
        String full = IntStream.range(0, ResourceList.MAX_ENTRIES)
                .mapToObj(i -> "<entry uri='tel:" + i + "'/>")
                .collect(Collectors.joining());

        assertThat(list(full).entries()).hasSize(ResourceList.MAX_ENTRIES);
        assertThatThrownBy(() -> list(full + "<entry uri='tel:+1'/>"))
                .hasMessage("the resource list has more than 256 entries");
        assertThatThrownBy(() -> list("<entry/>")).hasMessage("the uri of a resource list entry is missing");
        assertThatThrownBy(() -> list("<entry uri='bob'/>")).hasMessage("not a sip: or tel: URI: bob");
        assertThatThrownBy(() -> list("<list>".repeat(40) + "</list>".repeat(40)))
                .hasMessageContaining("more than 32 deep");
    }

    @Property(seed = "1", tries = 100)
    void whatIsWrittenReadsBack(@ForAll @Size(max = 8) List<@IntRange(max = 11) Integer> numbers) {
        ResourceList list = new ResourceList(numbers.stream()
                .map(n -> new Entry(Identity.of("sip:소&" + n / 2 + "@x"), n % 2 == 1))
                .toList());

        assertThat(ResourceList.parse(list.toPart().content())).isEqualTo(list);
    }

    @Property(seed = "1", tries = 500)
    void aDamagedBodyIsReadOrRefused(@ForAll long seed) {
        Mutations.readsOrRefuses(BOTH.toPart().content(), seed, ResourceList::parse);
    }
}
