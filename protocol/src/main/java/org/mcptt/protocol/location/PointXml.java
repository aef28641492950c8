package org.mcptt.protocol.location;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.xml.XmlTree;

/** A {@link Position} as the schema's tPointCoordinate. */
final class PointXml {
    private PointXml() {}

    /** Absent unless it has both coordinates. */
    static Optional<Position> read(XmlTree point) {
        Integer latitude = Format.THREE_BYTES.numberIn(point, "latitude");
        Integer longitude = Format.THREE_BYTES.numberIn(point, "longitude");
        return latitude == null || longitude == null
                ? Optional.empty()
                : Optional.of(new Position(
                        latitude,
                        longitude,
                        Format.TWO_BYTES.numberIn(point, "altitude"),
                        Format.HALF_BYTE.numberIn(point, "horizontalaccuracy"),
                        Format.HALF_BYTE.numberIn(point, "verticalaccuracy")));
    }

    static void write(Position position, XmlTree point) {
        wrapped(point, "longitude", "threebytes").setText(position.longitude());
        wrapped(point, "latitude", "threebytes").setText(position.latitude());
        extend(point, "altitude", "twobytes", position.altitude());
        extend(point, "horizontalaccuracy", "onebyteunsignedhalfrange", position.horizontalAccuracy());
        extend(point, "verticalaccuracy", "onebyteunsignedhalfrange", position.verticalAccuracy());
    }

    /** Adds an element that is not encrypted, and returns the child that holds its value. */
    static XmlTree wrapped(XmlTree parent, String element, String holder) {
        return parent.add(element).set("type", "Normal").add(holder);
    }

    private static void extend(XmlTree point, String element, String holder, @Nullable Integer value) {
        if (value != null) {
            wrapped(point.into("anyExt"), element, holder).setText(value);
        }
    }
}
