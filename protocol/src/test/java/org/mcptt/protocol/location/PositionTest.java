package org.mcptt.protocol.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PositionTest {
    /**
     * TS 23.032 6.1: N is the whole part of 2^23 X / 90 for a latitude, and of 2^24 X / 360 for a longitude. These codes
     * were worked out with exact fractions.
     */
    @ParameterizedTest
    @CsvSource({
        "Tokyo, 35.6762, 139.6503, 3325262, 6508175",
        "New York, 40.7128, -74.006, 3794707, 13328286",
        "Sydney, -33.8688, 151.2093, 11545408, 7046864",
        "Rio de Janeiro, -22.9068, -43.1729, 10523676, 14765213",
        "the origin, 0, 0, 0, 0",
        "just south-west of it, -0.000011, -0.00001, 8388609, 16777215",
        "half way north-east, 45, 90, 4194304, 4194304",
        "half way south-west, -45, -90, 12582912, 12582912",
        "the north pole, 90, 0, 8388607, 0",
        "the south pole, -90, 0, 16777215, 0",
        "west of the antimeridian, -16.8, 179.99999, 9954481, 8388607",
        "east of it, -16.8, -179.99997, 9954481, 8388609",
        "on it from the west, 0, 180, 0, 8388608",
        "on it from the east, 0, -180, 0, 8388608"
    })
    void degreesAreCodedAsInTheStandard(
            String place, double latitude, double longitude, int latitudeCode, int longitudeCode) {
        Position coded = new Position(latitudeCode, longitudeCode, null, null, null);

        assertThat(Position.ofDegrees(latitude, longitude)).as(place).isEqualTo(coded);
        assertThat(coded.latitudeDegrees()).isCloseTo(latitude, within(0.000_011));
        assertThat(coded.longitudeDegrees()).isCloseTo(longitude == 180 ? -180 : longitude, within(0.000_022));
    }

    @ParameterizedTest
    @CsvSource({"90.001, 0", "-91, 0", "0, 180.001", "0, -181", "NaN, 0", "0, Infinity"})
    void aPointOffTheEarthIsRefused(double latitude, double longitude) {
        assertThatThrownBy(() -> Position.ofDegrees(latitude, longitude)).hasMessageContaining("not on the earth");
    }

    @Property(seed = "1", tries = 300)
    void degreesComeBackToWithinThreeMetres(
            @ForAll @DoubleRange(min = -90, max = 90) double latitude,
            @ForAll @DoubleRange(min = -180, max = 179.99) double longitude) {
        Position position = Position.ofDegrees(latitude, longitude);

        assertThat(position.latitudeDegrees()).isCloseTo(latitude, within(0.000_025));
        assertThat(position.longitudeDegrees()).isCloseTo(longitude, within(0.000_025));
    }

    @Property(seed = "1", tries = 300)
    void codesComeBackExactly(
            @ForAll @IntRange(max = Position.MAX_CODE) int latitude,
            @ForAll @IntRange(max = Position.MAX_CODE) int longitude) {
        Position position = new Position(latitude, longitude, null, null, null);

        // The equator has two codes, one for each sign.
        assertThat(Position.ofDegrees(position.latitudeDegrees(), position.longitudeDegrees()))
                .isEqualTo(new Position(latitude == 1 << 23 ? 0 : latitude, longitude, null, null, null));
    }
}
