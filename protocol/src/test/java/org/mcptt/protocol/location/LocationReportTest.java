package org.mcptt.protocol.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.testing.Schema;

class LocationReportTest {
    private static final String CELL = "234015" + "01".repeat(14);
    private static final LocationReport FULL = new LocationReport(
            "7",
            true,
            List.of("a<b"),
            CELL,
            List.of(CELL, CELL),
            new Position(4_800_000, 16_771_623, -12, 20, 127),
            Instant.parse("2030-01-01T10:00:00Z"),
            65_535,
            255,
            Identity.of("sip:engine-1@example.org"));

    private static Optional<LocationReport> read(String current) {
        return LocationReport.parse(("<l:location-info xmlns:l='urn:3gpp:ns:mcpttLocationInfo:1.0'>"
                        + "<l:Report ReportType='Emergency'><l:CurrentLocation>" + current
                        + "</l:CurrentLocation></l:Report></l:location-info>")
                .getBytes(UTF_8));
    }

    @Test
    void whatIsWrittenIsValidAndReadsBack() {
        for (LocationReport report : List.of(FULL, read("").orElseThrow())) {
            byte[] document = report.toPart().content();

            assertThat(Schema.LOCATION_INFO.violations(document)).isEmpty();
            assertThat(LocationReport.parse(document)).contains(report);
        }
    }

    @Test
    void bareValuesInAnyOrderAreRead() {
        assertThat(read("<CurrentCoordinate><latitude> 12 </latitude><longitude>34</longitude></CurrentCoordinate>"))
                .map(LocationReport::position)
                .contains(new Position(12, 34, null, null, null));
    }

    @Test
    void aBadItemIsLeftOutAndTheRestIsKept() {
        LocationReport report = read("<CurrentServingEcgi><Ecgi>" + CELL + "</Ecgi></CurrentServingEcgi>"
                        + "<NeighbouringEcgi><Ecgi>none</Ecgi></NeighbouringEcgi>"
                        + "<CurrentCoordinate><longitude>16777216</longitude><latitude>1</latitude></CurrentCoordinate>"
                        + "<anyExt><locTimestamp>today</locTimestamp></anyExt>")
                .orElseThrow();

        assertThat(report).isEqualTo(new LocationReport(null, true, List.of(), CELL, List.of(), null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2030-01-01T10:00:00Z", "2030-01-01T10:00:00", " 2030-01-01T12:00:00.000+02:00 "})
    void aTimeIsReadWithOrWithoutItsZone(String time) {
        assertThat(read("<anyExt><locTimestamp>" + time + "</locTimestamp></anyExt>"))
                .map(LocationReport::time)
                .contains(FULL.time());
    }

    @Test
    void listsAreCutAtTheirLimit() {
        assertThat(read(("<NeighbouringEcgi>" + CELL + "</NeighbouringEcgi>").repeat(100))
                        .orElseThrow()
                        .neighbouringCells())
                .hasSize(ReportXml.MAX_ITEMS);
    }

    @Test
    void onlyAReadableReportIsTakenFromAMessageUnderEitherType() {
        Bodies others = Bodies.of(
                new BodyPart(LocationReport.TYPE, "<location-info><Rep".getBytes(UTF_8)),
                new BodyPart(
                        LocationReport.TYPE,
                        "<location-info><Request RequestId='1'/></location-info>".getBytes(UTF_8)));

        assertThat(LocationReport.in(others)).isEmpty();
        assertThat(LocationReport.in(others.with(new BodyPart(
                        "application/vnd.3gpp.location-info+xml", FULL.toPart().content()))))
                .map(report -> report.toPart().text())
                .as("all but the alias, which could be somebody else's")
                .contains(FULL.toPart()
                        .text()
                        .replace("<FunctionalAlias>sip:engine-1@example.org</FunctionalAlias>", ""));
    }

    @Property(seed = "1", tries = 500)
    void aDamagedReportIsReadOrRefusedAndWhatIsReadCanBeWritten(@ForAll long seed) {
        Mutations.readsOrRefuses(
                FULL.toPart().content(),
                seed,
                document -> LocationReport.parse(document)
                        .ifPresent(report -> assertThat(
                                        LocationReport.parse(report.toPart().content()))
                                .map(LocationReport::position)
                                .isEqualTo(Optional.ofNullable(report.position()))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<location-info><Request RequestId='1'/>%s</location-info>",
                "<LOCATION-INFO>%s<configuration ConfigScope='?'><TriggeringCriteria><PeriodicReport/></TriggeringCriteria></configuration></LOCATION-INFO>",
                "<x:location-info xmlns:x='urn:3gpp:ns:mcpttLocationInfo:1.0'><x:anyExt><x:Request/></x:anyExt>%s</x:location-info>"
            })
    void aReportIsKeptWithoutWhatStandsBesideOrInsideIt(String document) {
        String report =
                "<report reportid='7'><Request RequestId='2'/><CurrentLocation><MbmsSaId>9</MbmsSaId></CurrentLocation></report>";
        BodyPart part = new BodyPart(
                "Application/Vnd.3GPP.Location-Info", document.formatted(report).getBytes(UTF_8));

        LocationReport kept = LocationReport.in(Bodies.of(part)).orElseThrow();

        assertThat(kept)
                .isEqualTo(new LocationReport("7", false, List.of(), null, List.of(), null, null, 9, null, null));
        assertThat(kept.toPart().text()).doesNotContain("Request", "onfiguration");
    }

    @Test
    void anIdentifierStaysTextAndOneThatXmlCannotHoldIsLeftOut() {
        LocationReport report = LocationReport.parse(("<?xml version='1.1'?><location-info><Report ReportID='&#1;'>"
                                + "<TriggerId>a&#10;&#10;b</TriggerId><TriggerId><![CDATA[<Request RequestId='1'/>]]></TriggerId>"
                                + "</Report></location-info>")
                        .getBytes(UTF_8))
                .orElseThrow();

        assertThat(report.id()).isNull();
        assertThat(report.triggers()).containsExactly("<Request RequestId='1'/>");
        assertThat(report.toPart().text()).doesNotContain("<Request");
        assertThat(LocationReport.parse(report.toPart().content())).contains(report);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<!DOCTYPE a [\1]>",
                "<?xml version='1.0'?><!-- <a> --><?b <c>?>\n<!DOCTYPE a [\1]>",
                "<!--><a>--><!DOCTYPE a [\uD83D\uDE92]>",
                "<?xml version='1.1'?>\u2028<!DOCTYPE a [\1"
            })
    void aDamagedDoctypeCostsOnlyItsOwnPart(String prolog) {
        byte[] document = (prolog + "<location-info/>").getBytes(UTF_8);

        assertThatThrownBy(() -> LocationReport.parse(document))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("DOCTYPE is not allowed");
        assertThat(LocationReport.in(Bodies.of(new BodyPart(LocationReport.TYPE, document), FULL.toPart())))
                .map(LocationReport::position)
                .contains(FULL.position());
    }

    @Test
    void theWordDoctypeMayStandInACommentOrInText() {
        String document =
                "<!-- <!DOCTYPE a> --><location-info><Report><TriggerId><![CDATA[<!DOCTYPE a>]]></TriggerId></Report></location-info>";

        assertThat(LocationReport.parse(document.getBytes(UTF_8)))
                .map(LocationReport::triggers)
                .contains(List.of("<!DOCTYPE a>"));
    }

    @Test
    void manyUnreadablePartsAreLoggedOnce() {
        List<String> lines = new ArrayList<>();
        Logger log = Logger.getLogger(LocationReport.class.getName());
        log.setFilter(line -> !lines.add(line.getMessage()));
        try {
            LocationReport.in(new Bodies(Collections.nCopies(30, new BodyPart(LocationReport.TYPE, new byte[] {'x'}))));
        } finally {
            log.setFilter(null);
        }

        assertThat(lines).singleElement().asString().startsWith("A location is ignored");
    }

    @Test
    void aDoctypeDeepNestingAndAnotherRootAreRefused() {
        for (String document : List.of(
                "<!DOCTYPE a [<!ENTITY b 'c'>]><location-info/>",
                "<location-info>" + "<a>".repeat(40) + "</a>".repeat(40) + "</location-info>",
                "<location-info xmlns='urn:other'/>")) {
            assertThatThrownBy(() -> LocationReport.parse(document.getBytes(UTF_8)))
                    .isInstanceOf(MalformedException.class);
        }
    }
}
