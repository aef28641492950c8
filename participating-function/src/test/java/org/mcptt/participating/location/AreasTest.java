package org.mcptt.participating.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.location.Position;

class AreasTest {
    /** Rings between slashes, each as "longitude latitude; ...". */
    private static Outline outline(String rings) {
        return new Outline(Stream.of(rings.split("/"))
                .map(ring -> Stream.of(ring.split(";"))
                        .map(corner -> corner.strip().split(" "))
                        .map(pair -> new Outline.Corner(Double.parseDouble(pair[0]), Double.parseDouble(pair[1])))
                        .toList())
                .toList());
    }

    private static boolean holds(Outline outline, double longitude, double latitude) {
        return !new Areas(List.of(Area.emergencyAlert(null, outline)))
                .around(Position.ofDegrees(latitude, longitude), group -> false)
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0; 45 0; 45 45; 0 45; 0 0                                  | 45     | 45  | 45.001 | 10
            -50 -30; -50 -20; -40 -20; -40 -30                           | -43    | -23 | 43     | -23
            170 -20; -170 -20; -170 -10; 170 -10                         | 179.9  | -15 | 0      | -15
            -170 -20; 170 -20; 170 -10; -170 -10                         | -179.9 | -15 | -169   | -15
            170 -20; 190 -20; 190 -10; 170 -10                           | -175   | -15 | 169    | -15
            170 -20; 180 -20; 180 -10; 170 -10                           | 180    | -15 | -179.9 | -15
            170 0; 180 0; -180 0; -170 0; -170 9; -180 9; 180 9; 170 9   | -175   | 5   | 0      | 5
            170 -20; -170 -20; -170 0; 170 0 / -178 -9; -176 -9; -177 -5 | 177    | -8  | -177   | -8
            -180 -10; 180 -10; 180 10; -180 10                           | 100    | 5   | 100    | 11
            -180 80; -60 80; 60 80; 180 80; 180 90; -180 90              | -100   | 90  | 0      | 79
            359 51; 361 51; 361 52; 359 52                               | -0.1   | 51.5 | 2     | 51.5
            """)
    void oneIsInsideAndOneIsOutside(String rings, double inEast, double inNorth, double outEast, double outNorth) {
        assertThat(holds(outline(rings), inEast, inNorth)).isTrue();
        assertThat(holds(outline(rings), outEast, outNorth)).isFalse();
    }

    @Property(seed = "1", tries = 300)
    void aBoxHoldsItsMiddleAndNotTheFarSideWhereverItIs(
            @ForAll @DoubleRange(min = -180, max = 180) double middle,
            @ForAll @DoubleRange(min = 0.01, max = 89) double half) {
        double west = Math.IEEEremainder(middle - half, 360);
        double east = Math.IEEEremainder(middle + half, 360);
        Outline box = outline(west + " -1;" + east + " -1;" + east + " 1;" + west + " 1");

        assertThat(holds(box, middle, 0)).isTrue();
        assertThat(holds(box, Math.IEEEremainder(middle + 180, 360), 0)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0; 2 2; 2 0; 0 2                  | self-intersection near [1.00000, 1.00000]
            0 0; 1 1; 0 0                       | three different corners
            0 0; 1 0; 1 1 / 5 5; 6 5; 6 6       | hole lies outside
            0 80; 120 80; -120 80               | goes round the earth
            35 139; 36 139; 36 140              | not a longitude and then a latitude
            """)
    void aShapeThatIsNoAreaIsRefused(String rings, String cause) {
        assertThatThrownBy(() -> outline(rings))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(cause);
    }
}
