package org.mcptt.protocol.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Mutations;
import org.mcptt.protocol.location.LocationConfiguration.Scope;
import org.mcptt.protocol.location.RequestedLocation.Item;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;
import org.mcptt.testing.ReferenceFiles;
import org.mcptt.testing.Schema;

class LocationConfigurationTest {
    private static final LocationConfiguration FULL = configuration(new Random(1), true);

    private static LocationConfiguration configuration(Random random, boolean everything) {
        return new LocationConfiguration(
                random.nextBoolean() ? Scope.FULL : Scope.UPDATE,
                requested(random, everything),
                requested(random, everything),
                triggers(random, everything),
                everything || random.nextBoolean() ? triggers(random, everything) : List.of());
    }

    private static RequestedLocation requested(Random random, boolean everything) {
        Set<Item> items = Stream.of(Item.values())
                .filter(item -> everything || random.nextBoolean())
                .collect(Collectors.toSet());
        return everything || random.nextBoolean() ? new RequestedLocation(items, 1 + random.nextInt(3600)) : null;
    }

    private static List<Trigger> triggers(Random random, boolean everything) {
        List<Trigger> triggers = new ArrayList<>();
        for (TriggerKind kind : TriggerKind.values()) {
            int most = kind.place.repeats() ? 3 : 1;
            for (int left = everything ? most : random.nextInt(most + 1); left > 0; left--) {
                triggers.add(new Trigger(
                        kind,
                        "<é&\"🚒" + triggers.size(),
                        value(kind, random),
                        kind.hasArea() ? area(random, everything) : null));
            }
        }
        Collections.shuffle(triggers, random);
        return triggers;
    }

    private static String value(TriggerKind kind, Random random) {
        String network = String.valueOf(200_000 + random.nextInt(600_000));
        return kind.format == null
                ? null
                : switch (kind.format) {
                    case ECGI -> network + "0110".repeat(7);
                    case TRACKING_AREA -> network + "01".repeat(8);
                    case PLMN -> network;
                    default -> String.valueOf(1 + random.nextInt(255));
                };
    }

    private static GeographicalArea area(Random random, boolean everything) {
        Supplier<Position> point = () -> new Position(
                random.nextInt(1 << 24), random.nextInt(1 << 24), random.nextBoolean() ? -5 : null, null, null);
        boolean polygon = everything || random.nextBoolean();
        return new GeographicalArea(
                Stream.generate(point)
                        .limit(polygon ? 3 + random.nextInt(13) : 0)
                        .toList(),
                everything || !polygon ? new GeographicalArea.Arc(point.get(), random.nextInt(9999), 0, 255) : null);
    }

    private static byte[] document(String configuration) {
        return ("<location-info xmlns='urn:3gpp:ns:mcpttLocationInfo:1.0'>\n<Configuration>\n" + configuration
                        + "</Configuration></location-info>")
                .getBytes(UTF_8);
    }

    /** The types that no element has, tEmergencyEventType and tTravelledDistanceType, cannot be in a document. */
    @Test
    void everyElementOfTheSchemaIsWritten() throws IOException {
        String schema = Files.readString(ReferenceFiles.path("spec/xsd/mcpttlocation-24379-v17.15.xsd"))
                .replaceAll("(?s)name=\"tEmergencyEventType\".*?</xs:complexType>", "");
        String cell = "234015" + "01".repeat(14);
        LocationReport report = new LocationReport(
                "1",
                true,
                List.of("a"),
                cell,
                List.of(cell),
                new Position(1, 2, 3, 4, 5),
                Instant.EPOCH,
                6,
                7,
                Identity.of("sip:a@example.org"));
        String written = FULL.toPart().text()
                + report.toPart().text()
                + new LocationRequest("1").toPart().text();

        assertThat(Pattern.compile("<xs:element name=\"([\\w-]+)\"")
                        .matcher(schema)
                        .results()
                        .map(found -> found.group(1)))
                .hasSizeGreaterThan(70)
                .allSatisfy(element -> assertThat(written).containsPattern("<" + element + "[ />]"));
        assertThat(Schema.LOCATION_INFO.violations(FULL.toPart().content())).isEmpty();
    }

    @Property(seed = "1", tries = 100)
    void whatIsWrittenReadsBack(@ForAll long seed) {
        LocationConfiguration configuration = configuration(new Random(seed), false);
        BodyPart part = configuration.toPart();

        assertThat(LocationConfiguration.in(Bodies.of(part))).contains(configuration);
        assertThat(LocationConfiguration.parseStrictly(part.content())).isEqualTo(configuration);
        assertThat(LocationReport.in(Bodies.of(part))).isEmpty();
    }

    @Test
    void whatIsWrittenIsValid() {
        Random random = new Random(2);
        for (int i = 0; i < 100; i++) {
            assertThat(Schema.LOCATION_INFO.violations(
                            configuration(random, false).toPart().content()))
                    .isEmpty();
        }
    }

    @Test
    void aRequestIsValidAndReadsBack() {
        LocationRequest request = new LocationRequest("a\"<b");

        assertThat(LocationRequest.in(Bodies.of(request.toPart()))).contains(request);
        assertThat(Schema.LOCATION_INFO.violations(request.toPart().content())).isEmpty();
    }

    @Test
    void theProseOfTheClauseIsReadAsWellAsItsSchema() {
        String corner = "<Corner><latitude>1</latitude><longitude>2</longitude></Corner>";
        byte[] document = document("<TriggeringCriteria><GeographicalAreaChange><EnterSpecificArea>"
                + "<GeographicalArea TriggerId='in'><PolygonArea>" + corner.repeat(3)
                + "</PolygonArea></GeographicalArea>"
                + "</EnterSpecificArea></GeographicalAreaChange>"
                + "<MbsfnAreaChange><AnyMbsfnAreaChange TriggerId='any'/></MbsfnAreaChange></TriggeringCriteria>");

        assertThat(LocationConfiguration.parseStrictly(document).triggers())
                .containsExactly(
                        Trigger.on(TriggerKind.ANY_MBSFN_AREA_CHANGE, "any"),
                        new Trigger(
                                TriggerKind.ENTER_AREA,
                                "in",
                                null,
                                new GeographicalArea(
                                        Collections.nCopies(3, new Position(1, 2, null, null, null)), null)));
    }

    @Test
    void aClientIgnoresAnUnknownElement() {
        byte[] document = document(
                "<TriggeringCriteria><Weather/><PeriodicReport TriggerId='p'> 60 </PeriodicReport></TriggeringCriteria>");

        assertThat(LocationConfiguration.in(Bodies.of(new BodyPart(LocationInfo.TYPE, document)))
                        .orElseThrow()
                        .triggers())
                .containsExactly(Trigger.on(TriggerKind.PERIODIC_REPORT, "p", 60));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <PeriodicRepot TriggerId='a'>5</PeriodicRepot>   | line 3: PeriodicRepot does not belong in TriggeringCriteria
            <AnyCellChange TriggerId='a'/>                   | line 3: AnyCellChange does not belong in TriggeringCriteria
            <PeriodicReport>5</PeriodicReport>               | line 3: PeriodicReport needs a TriggerId
            <PeriodicReport TriggerId='a'>0</PeriodicReport> | line 3: PeriodicReport must be a whole number from 1
            <PlmnChange><EnterSpecificPlmn TriggerId='a'>23415</EnterSpecificPlmn></PlmnChange> | must be 6 digits
            <CellChange><AnyCellChange TriggerId='a'/><AnyCellChange TriggerId='b'/></CellChange> | line 3: AnyCellChange does not fit: there can be only one
            <CellChange><AnyCellChange TriggerId='a'/></CellChange><PeriodicReport TriggerId='a'>5</PeriodicReport> | line 3: PeriodicReport does not fit: two triggers have the TriggerId a
            <CellChange><AnyCellChange TriggerId='a'>false</AnyCellChange></CellChange> | line 3: AnyCellChange takes no value, but has false
            <CellChange>true</CellChange>                    | line 3: CellChange takes no value
            <GeographicalAreaChange><ExitSpecificArea TriggerId='a'><GeographicalArea/></ExitSpecificArea></GeographicalAreaChange> | 3 to 15 corners
            """)
    void aFaultInAFileIsNamed(String criteria, String cause) {
        assertThatThrownBy(() -> LocationConfiguration.parseStrictly(
                        document("<TriggeringCriteria>" + criteria + "</TriggeringCriteria>")))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <GeographicalCoordinate>false</GeographicalCoordinate> | GeographicalCoordinate takes no value
            <minimumIntervalLength>9</minimumIntervalLength>       | has more than one minimumIntervalLength
            """)
    void aRequestedItemThatWouldBeMisreadIsAFault(String item, String cause) {
        byte[] document = document("<EmergencyLocationInformation>" + item
                + "<minimumIntervalLength>5</minimumIntervalLength></EmergencyLocationInformation>");

        assertThatThrownBy(() -> LocationConfiguration.parseStrictly(document)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<?xml version='1.0'?>"})
    void blankLinesAtTheTopCountTowardsTheLineOfAFault(String declaration) {
        byte[] document = ("\r\n \n" + declaration + "<location-info>\n<Typo/></location-info>").getBytes(UTF_8);

        assertThatThrownBy(() -> LocationConfiguration.parseStrictly(document)).hasMessageStartingWith("line 4: Typo");
    }

    @Property(seed = "1", tries = 300)
    void aDamagedConfigurationIsReadOrRefusedAndWhatIsReadCanBeWritten(@ForAll long seed) {
        Mutations.readsOrRefuses(FULL.toPart().content(), seed, document -> {
            LocationConfiguration read = LocationConfiguration.parseStrictly(document);
            assertThat(LocationConfiguration.parseStrictly(read.toPart().content()))
                    .isEqualTo(read);
        });
    }

    @Test
    void anUpdateAddsToWhatAClientHas() {
        RequestedLocation wanted = new RequestedLocation(Set.of(Item.SERVING_ECGI), 5);
        Trigger home = Trigger.on(TriggerKind.ENTER_PLMN, "home", 234_015);
        Trigger abroad = Trigger.on(TriggerKind.ENTER_PLMN, "abroad", 208_001);
        Trigger often = Trigger.on(TriggerKind.PERIODIC_REPORT, "often", 10);
        LocationConfiguration before = new LocationConfiguration(
                Scope.FULL,
                wanted,
                null,
                List.of(home, Trigger.on(TriggerKind.PERIODIC_REPORT, "seldom", 600)),
                List.of());

        assertThat(before.updatedBy(
                        new LocationConfiguration(Scope.UPDATE, null, wanted, List.of(abroad, often), List.of())))
                .isEqualTo(
                        new LocationConfiguration(Scope.FULL, wanted, wanted, List.of(home, abroad, often), List.of()));
    }
}
