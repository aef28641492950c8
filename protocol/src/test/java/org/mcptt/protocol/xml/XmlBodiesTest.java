package org.mcptt.protocol.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.command.AffiliationCommand;
import org.mcptt.protocol.conference.ConferenceInfo;
import org.mcptt.protocol.filter.TupleFilter;
import org.mcptt.protocol.presence.Presence;
import org.mcptt.protocol.settings.AnswerMode;
import org.mcptt.protocol.settings.PocSettings;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.SipMessage;
import org.mcptt.testing.ReferenceFiles;
import org.mcptt.testing.Schema;

/** The smaller XML bodies: affiliation, settings, conference state, commands and filters. */
class XmlBodiesTest {
    private static final Identity USER = Identity.of("sip:a&b@example.org");
    private static final Identity GROUP = Identity.of("sip:fire@example.org");
    private static final Presence PRESENCE = new Presence(
            USER,
            List.of(new Presence.Tuple(
                    "urn:uuid:1",
                    List.of(new Presence.Entry(
                            GROUP,
                            new ClientId("c"),
                            Presence.Status.AFFILIATED,
                            Instant.parse("2166-01-01T00:00:00Z"))))),
            "<p>");
    private static final PocSettings SETTINGS =
            new PocSettings(List.of(new PocSettings.Entity("urn:uuid:1", AnswerMode.MANUAL, 0)));
    private static final ConferenceInfo CONFERENCE = new ConferenceInfo(
            GROUP,
            3,
            List.of(new ConferenceInfo.Endpoint(USER, "urn:uuid:1"), new ConferenceInfo.Endpoint(USER, "urn:uuid:2")));
    private static final AffiliationCommand COMMAND = new AffiliationCommand(List.of(GROUP), List.of(USER));
    private static final byte[] FILTER =
            "<filter-set><filter><what><include>//tuple[@id='x']</include></what></filter></filter-set>"
                    .getBytes(UTF_8);

    @Test
    void whatIsWrittenReadsBack() {
        assertThat(Presence.parse(PRESENCE.toPart().content())).isEqualTo(PRESENCE);
        assertThat(PocSettings.parse(SETTINGS.toPart().content())).isEqualTo(SETTINGS);
        assertThat(ConferenceInfo.parse(CONFERENCE.toPart().content())).isEqualTo(CONFERENCE);
        assertThat(AffiliationCommand.parse(COMMAND.toPart().content())).isEqualTo(COMMAND);
    }

    @Test
    void whatIsWrittenIsValid() {
        assertThat(Schema.PIDF.violations(PRESENCE.toPart().content())).isEmpty();
        assertThat(Schema.CONFERENCE_INFO.violations(CONFERENCE.toPart().content()))
                .isEmpty();
        assertThat(Schema.PIDF.violations(
                        PRESENCE.toPart().text().replace("status>", "state>").getBytes(UTF_8)))
                .isNotEmpty();
    }

    @Test
    void anotherClientsAffiliationBodiesAreRead() {
        Presence published = Presence.parse(ReferenceFiles.sample("openmcx/affiliation-publish-pidf.xml"));
        Presence notified = Presence.parse(ReferenceFiles.sample("openmcx/affiliation-notify-pidf.xml"));
        TupleFilter filter = TupleFilter.parse(ReferenceFiles.sample("openmcx/affiliation-subscribe-filter.xml"));

        assertThat(published.publicationId()).isNotBlank();
        assertThat(published.tuples().get(0).affiliations()).isNotEmpty().allMatch(entry -> entry.group() != null);
        assertThat(notified.tuples().get(0).affiliations()).isNotEmpty().allMatch(entry -> entry.status() != null);
        assertThat(filter.ids()).singleElement().asString().startsWith("urn:uuid:");
    }

    @Test
    void settingsCountWhateverTheirEntityIsCalled() {
        Bodies bodies = SipMessage.parse(ReferenceFiles.sample("vectorcore-smoke/publish-poc-settings.sip"))
                .bodies();

        assertThat(PocSettings.in(bodies).orElseThrow().of(new ClientId("other")))
                .contains(new PocSettings.Entity("smoke", AnswerMode.AUTOMATIC, null));
        assertThat(PocSettings.parse(ReferenceFiles.sample("openmcx/poc-settings.xml"))
                        .entities()
                        .get(0)
                        .profileIndex())
                .isNotNull();
    }

    @Test
    void settingsMayLackAnAnswerModeOrSpellItDifferently() {
        String body =
                "<poc-settings><entity id='a'/><entity id='b'><am-settings><answer-mode> Manual-Answer </answer-mode></am-settings></entity></poc-settings>";

        assertThat(PocSettings.parse(body.getBytes(UTF_8)).entities())
                .extracting(PocSettings.Entity::answerMode)
                .containsExactly(null, AnswerMode.MANUAL);
    }

    @Test
    void aFunctionalAliasDocumentIsNotTakenForAnEmptyAffiliation() {
        String body =
                "<presence entity='sip:a@b' xmlns:f='urn:3gpp:ns:mcpttPresInfoFA:1.0'><tuple id='c'><status><f:functionalAlias functionalAliasID='sip:d@b'/></status></tuple></presence>";

        assertThatThrownBy(() -> Presence.parse(body.getBytes(UTF_8))).isInstanceOf(RefusedException.class);
    }

    @Property(seed = "1", tries = 500)
    void aDamagedBodyIsReadOrRefused(@ForAll long seed) {
        Mutations.readsOrRefuses(PRESENCE.toPart().content(), seed, Presence::parse);
        Mutations.readsOrRefuses(SETTINGS.toPart().content(), seed, PocSettings::parse);
        Mutations.readsOrRefuses(CONFERENCE.toPart().content(), seed, ConferenceInfo::parse);
        Mutations.readsOrRefuses(COMMAND.toPart().content(), seed, AffiliationCommand::parse);
        Mutations.readsOrRefuses(FILTER, seed, TupleFilter::parse);
    }
}
