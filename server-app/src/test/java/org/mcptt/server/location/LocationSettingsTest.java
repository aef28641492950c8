package org.mcptt.server.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.participating.location.Area;
import org.mcptt.participating.location.Areas;
import org.mcptt.participating.location.LocationOptions;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.RefusedException;
import org.mcptt.protocol.location.LocationConfiguration;
import org.mcptt.protocol.location.Position;
import org.mcptt.protocol.location.RequestedLocation;
import org.mcptt.protocol.location.Trigger;
import org.mcptt.protocol.location.TriggerKind;
import org.mcptt.settings.SettingsSources;
import org.mcptt.settings.StartException;

class LocationSettingsTest {
    private static final Identity FIRE = Identity.of("sip:fire@example.org");
    private static final String SQUARE = "{'type':'Polygon','coordinates':[[[0,50,9],[2,50],[2,52],[0,52],[0,50]]]}";
    private static final String AREAS = collection(
            feature("'Kind':'Emergency-Alert','group':null", SQUARE),
            feature(
                    "'kind':'group','group':' sip:fire@example.org'",
                    "{'type':'MultiPolygon','coordinates':[[[[1,50],[3,50],[3,53]]],[[[9,9],[10,9],[10,10]]]]}"));

    @TempDir
    Path folder;

    private static Directory directory() {
        Directory directory = new Directory();
        directory.put(Group.of(FIRE, GroupType.CHAT, List.of()));
        return directory;
    }

    private static String feature(String properties, String geometry) {
        return "{'type':'Feature','properties':{" + properties + "},'geometry':" + geometry + "}";
    }

    private static String collection(String... features) {
        return ("{'features':[\r\n" + String.join(",\r\n", features) + "],'type':'FeatureCollection'}")
                .replace('\'', '"');
    }

    private static LocationOptions read(String... assignments) {
        return LocationSettings.read(SettingsSources.load(List.of(assignments), Map.of(), null), directory());
    }

    private String file(String key, byte[] content) throws IOException {
        return key + "=" + Files.write(folder.resolve("site"), content);
    }

    @Test
    void byDefaultARadioReportsAtOnceAndThenByTimeAndDistance() {
        LocationConfiguration configuration = read().configuration();

        assertThat(configuration.triggers())
                .containsExactly(
                        Trigger.on(TriggerKind.PERIODIC_REPORT, "period", 300),
                        Trigger.on(TriggerKind.TRAVELLED_DISTANCE, "distance", 200),
                        Trigger.on(TriggerKind.CONFIGURATION_RECEIVED, "configured"));
        assertThat(configuration.emergencyTriggers()).extracting(Trigger::value).containsExactly("15", "200");
        assertThat(configuration.nonEmergency().minimumInterval()).isEqualTo(10);
    }

    @Test
    void zeroTurnsATriggerOffAndTheMinimumIntervalDoesNotHoldAnEmergencyBack() {
        LocationConfiguration configuration = read(
                        "location.period=0", "location.distance=0", "location.minimum-interval=1m")
                .configuration();

        assertThat(configuration.triggers())
                .extracting(Trigger::kind)
                .containsExactly(TriggerKind.CONFIGURATION_RECEIVED);
        assertThat(configuration.emergency().minimumInterval()).isEqualTo(15);
        assertThat(read("location.emergency-period=0").configuration().emergencyTriggers())
                .isEmpty();
        assertThat(read("location.configure=false").configuration()).isNull();
        assertThatThrownBy(() -> read("location.period=500ms")).hasMessageContaining("a whole number of seconds");
    }

    @Test
    void theFileOfTriggersWinsAndTheSettingsSupplyTheRest() throws IOException {
        String setting = file("location.triggers", """
                <location-info><Configuration>
                <NonEmergencyLocationInformation><MbsfnArea/><minimumIntervalLength>3</minimumIntervalLength></NonEmergencyLocationInformation>
                <TriggeringCriteria><PeriodicReport TriggerId="distance">60</PeriodicReport>
                <CellChange><AnyCellChange TriggerId="cell"/></CellChange></TriggeringCriteria>
                </Configuration></location-info>""".getBytes(StandardCharsets.UTF_16));

        LocationConfiguration configuration = read(setting).configuration();

        assertThat(configuration.nonEmergency())
                .isEqualTo(new RequestedLocation(Set.of(RequestedLocation.Item.MBSFN_AREA), 3));
        assertThat(configuration.triggers())
                .extracting(trigger -> trigger.id() + " " + trigger.value())
                .containsExactly("cell null", "distance 60", "distance-2 200", "configured null");
    }

    @Test
    void aFaultNamesTheSettingTheFileAndTheLine() throws IOException {
        String setting = file("location.triggers", "<location-info>\n<Report/></location-info>".getBytes(UTF_8));

        assertThatThrownBy(() -> read(setting))
                .isInstanceOf(StartException.class)
                .hasMessage("location.triggers: " + folder.resolve("site")
                        + ": line 2: Report does not belong in location-info");
        assertThatThrownBy(() -> read("location.areas=" + folder.resolve("none")))
                .hasMessageEndingWith("none: no such file or directory");
        assertThatThrownBy(() -> read(file("location.triggers", new byte[(1 << 20) + 1])))
                .hasMessageEndingWith("larger than 1 MiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void areasAreReadAsAnEditorSavesThem(String encoding) throws IOException {
        Areas areas = read(file("location.areas", ("\uFEFF" + AREAS).getBytes(encoding)))
                .areas();

        assertThat(areas.around(Position.ofDegrees(50.1, 1.9), FIRE::equals))
                .containsExactlyInAnyOrder(new Area.Subject(null), new Area.Subject(FIRE));
        assertThat(areas.around(Position.ofDegrees(50.1, 1.9), group -> false)).containsExactly(new Area.Subject(null));
        assertThat(areas.around(Position.ofDegrees(9.1, 9.9), FIRE::equals)).containsExactly(new Area.Subject(FIRE));
        assertThat(areas.around(Position.ofDegrees(1.9, 50.1), FIRE::equals)).isEmpty();
    }

    static Stream<Arguments> faults() {
        String alert = "'kind':'emergency-alert'";
        return Stream.of(
                Arguments.of("", "line 1: expected a GeoJSON FeatureCollection"),
                Arguments.of("{\"features\":[\n", "line 2: not valid JSON"),
                Arguments.of(AREAS + AREAS, "line 3: a second document follows"),
                Arguments.of(collection("[".repeat(40)), "nesting depth"),
                Arguments.of(collection("null"), "line 2: expected a Feature"),
                Arguments.of(
                        collection(feature(alert, SQUARE), feature("'name':'Quarry'", SQUARE)),
                        "line 3 (Quarry): the property kind must be"),
                Arguments.of(collection(feature("'kind':'group'", SQUARE)), "the property group is missing"),
                Arguments.of(
                        collection(feature(alert + ",'group':'sip:fier@example.org'", SQUARE)),
                        "there is no group sip:fier@example.org"),
                Arguments.of(collection(feature(alert, "{'type':'Point','coordinates':[1,2]}")), "must be a Polygon"),
                Arguments.of(collection(feature(alert, SQUARE.replace("[2,50]", "[530000,180000]"))), "in degrees"),
                Arguments.of(collection(feature(alert, SQUARE.replace("[2,50]", "['2',50]"))), "a corner must be"),
                Arguments.of(
                        collection(Collections.nCopies(GeoJsonAreas.MAX_POLYGONS + 1, feature(alert, SQUARE))
                                .toArray(String[]::new)),
                        "more than 10000 polygons"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aFaultInTheAreasStopsTheStart(String content, String cause) throws IOException {
        String setting = file("location.areas", content.getBytes(UTF_8));

        assertThatThrownBy(() -> read(setting))
                .isInstanceOf(StartException.class)
                .hasMessageStartingWith("location.areas: " + folder.resolve("site"))
                .hasMessageContaining(cause);
    }

    @Test
    void damagedAreasAreReadOrRefused() {
        Random random = new Random(1);
        GeoJsonAreas reader = new GeoJsonAreas(directory());
        for (int i = 0; i < 2000; i++) {
            byte[] damaged = AREAS.getBytes(UTF_8);
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                damaged[random.nextInt(damaged.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : "[]{},:-e019 ".charAt(random.nextInt(12)));
            }
            RefusedException.guard(
                    () -> reader.read(damaged),
                    refusal -> assertThat(refusal.toString()).contains("line ").doesNotContain("Exception"));
        }
    }
}
