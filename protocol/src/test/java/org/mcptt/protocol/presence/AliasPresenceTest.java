package org.mcptt.protocol.presence;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.presence.AliasPresence.Entry;
import org.mcptt.protocol.presence.AliasPresence.Status;
import org.mcptt.protocol.presence.AliasPresence.Tuple;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.testing.ReferenceFiles;
import org.mcptt.testing.Schema;

class AliasPresenceTest {
    private static final Identity USER = Identity.of("sip:a&b@example.org");
    private static final Identity CHIEF = Identity.of("sip:chief@example.org");
    private static final Instant LATER = Instant.parse("2166-01-01T00:00:00Z");
    private static final AliasPresence EVERYTHING = new AliasPresence(
            USER,
            List.of(
                    new Tuple(
                            "urn:uuid:1",
                            Arrays.stream(Status.values())
                                    .map(status -> new Entry(CHIEF, USER, status, LATER))
                                    .toList()),
                    new Tuple("urn:uuid:2", List.of())),
            "<p>",
            true);

    private static String document(String inStatus, String inPresence) {
        return "<presence entity='pres:a@b' xmlns:f='urn:3gpp:ns:mcpttPresInfoFA:1.0' xmlns:a='urn:3gpp:ns:mcpttPresInfo:1.0'>"
                + inPresence + "<tuple id='c'><status>" + inStatus + "</status></tuple></presence>";
    }

    private static AliasPresence read(String inStatus, String inPresence) {
        return AliasPresence.parse(document(inStatus, inPresence).getBytes(UTF_8))
                .orElseThrow();
    }

    @Test
    void theNamesOnTheWireAreThoseOfTheSpecification() {
        assertThat(EVERYTHING.toPart().text())
                .contains(
                        "xmlns:mcpttPIFA10=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\"",
                        "<mcpttPIFA10:functionalAlias functionalAliasID=\"sip:chief@example.org\" user=\"sip:a&amp;b@example.org\""
                                + " status=\"take-over-possible\" expires=\"2166-01-01T00:00:00Z\"/>"
                                + "<mcpttPIFA10:take-over>true</mcpttPIFA10:take-over></status>",
                        "</tuple><mcpttPIFA10:p-id-fa>&lt;p&gt;</mcpttPIFA10:p-id-fa>")
                .doesNotContain("mcpttPresInfo:");
        assertThat(AliasPresence.in(Bodies.of(EVERYTHING.toPart()))).contains(EVERYTHING);
        assertThat(Schema.PIDF.violations(EVERYTHING.toPart().content())).isEmpty();
    }

    @Test
    void emptyListsOfAliasesAndOfGroupsAreToldApart() {
        AliasPresence noAliases = new AliasPresence(USER, List.of(new Tuple("c", List.of())), null, false);
        Presence noGroups = new Presence(USER, List.of(new Presence.Tuple("c", List.of())), null);

        assertThat(AliasPresence.parse(noAliases.toPart().content())).contains(noAliases);
        assertThat(AliasPresence.parse(noAliases.toPart().text().getBytes(UTF_16)))
                .contains(noAliases);
        assertThatThrownBy(() -> Presence.parse(noAliases.toPart().content())).isInstanceOf(RefusedException.class);
        assertThat(AliasPresence.parse(noGroups.toPart().content())).isEmpty();
        assertThat(Presence.parse(noGroups.toPart().content())).isEqualTo(noGroups);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            <f:functionalAlias functionalAliasID='sip:d@b'/> | ""                        | true
            <FunctionalAlias functionalAliasID='sip:d@b'/>   | <a:p-id>1</a:p-id>        | true
            ""                                               | <f:p-id-fa>1</f:p-id-fa>  | true
            ""                                               | ""                        | true
            <a:affiliation group='sip:g@b'/>                 | ""                        | false
            ""                                               | <a:p-id>1</a:p-id>        | false
            """)
    void whereBothNamespacesAreDeclaredTheElementsDecide(String inStatus, String inPresence, boolean aboutAliases) {
        assertThat(AliasPresence.parse(document(inStatus, inPresence).getBytes(UTF_8))
                        .isPresent())
                .isEqualTo(aboutAliases);
    }

    @Test
    void anotherClientsAffiliationIsNotAboutAliases() {
        assertThat(AliasPresence.parse(ReferenceFiles.sample("openmcx/affiliation-publish-pidf.xml")))
                .isEmpty();
        assertThat(AliasPresence.parse(ReferenceFiles.sample("openmcx/affiliation-notify-pidf.xml")))
                .isEmpty();
    }

    @Test
    void takeOverIsReadInEitherPlace() {
        assertThat(read("<f:take-over> TRUE </f:take-over>", "").takeOver()).isTrue();
        assertThat(read("", "<f:take-over>1</f:take-over>").takeOver()).isTrue();
        assertThat(read("<f:take-over>false</f:take-over>", "").takeOver()).isFalse();
        assertThatThrownBy(() -> read("<f:take-over>maybe</f:take-over>", ""))
                .hasMessage("take-over: neither true nor false: maybe");
    }

    @Test
    void whatOnlyInformsMayBeUnreadableButAnAliasMayNot() {
        String entry = "<f:functionalAlias functionalAliasID='%s' status='dormant' expires='soon'/>";

        assertThat(read(entry.formatted(CHIEF), "").tuples())
                .containsExactly(new Tuple("c", List.of(Entry.ofAlias(CHIEF))));
        assertThatThrownBy(() -> read(entry.formatted("chief"), "")).hasMessage("not a sip: or tel: URI: chief");
    }

    @Test
    void aFilterKeepsAllButTheOtherTuples() {
        assertThat(EVERYTHING.only("urn:uuid:2"::equals))
                .isEqualTo(new AliasPresence(USER, List.of(new Tuple("urn:uuid:2", List.of())), "<p>", true));
    }

    @Provide
    Arbitrary<AliasPresence> documents() {
        Arbitrary<Identity> ids =
                Arbitraries.of(USER, CHIEF, Identity.of("tel:+1")).injectNull(0.3);
        Arbitrary<String> texts =
                Arbitraries.strings().withChars("a1:<>&'\"é소").ofMinLength(1).ofMaxLength(12);
        Arbitrary<Entry> entries = Combinators.combine(
                        ids,
                        ids,
                        Arbitraries.of(Status.class).injectNull(0.3),
                        Arbitraries.just(LATER).injectNull(0.5))
                .as(Entry::new);
        Arbitrary<Tuple> tuples =
                Combinators.combine(texts, entries.list().ofMaxSize(3)).as(Tuple::new);
        return Combinators.combine(
                        Arbitraries.just(USER),
                        tuples.list().ofMaxSize(3),
                        texts.injectNull(0.5),
                        Arbitraries.of(true, false))
                .as(AliasPresence::new);
    }

    @Property(seed = "1", tries = 200)
    void whatIsWrittenReadsBack(@ForAll("documents") AliasPresence presence) {
        assertThat(AliasPresence.parse(presence.toPart().content())).contains(presence);
    }

    @Property(seed = "1", tries = 500)
    void aDamagedBodyIsReadOrRefused(@ForAll long seed) {
        Mutations.readsOrRefuses(EVERYTHING.toPart().content(), seed, AliasPresence::parse);
    }
}
