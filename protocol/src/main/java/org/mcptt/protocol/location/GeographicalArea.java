package org.mcptt.protocol.location;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The area of a trigger: a polygon, an arc, or both.
 *
 * @param corners of the PolygonArea (TS 23.032 5.4); empty for none
 */
public record GeographicalArea(
        List<Position> corners, @Nullable Arc arc) {
    /** An EllipsoidArcArea (TS 23.032 5.7), with its numbers as they are on the wire. */
    public record Arc(Position center, int radius, int offsetAngle, int includedAngle) {
        public Arc {
            LocationInfo.require(
                    Format.NON_NEGATIVE.allows(radius)
                            && Format.BYTE.allows(offsetAngle)
                            && Format.BYTE.allows(includedAngle),
                    "the radius or an angle of an arc is out of range");
        }
    }

    public GeographicalArea {
        corners = List.copyOf(corners);
        LocationInfo.require(
                corners.isEmpty() ? arc != null : corners.size() >= 3 && corners.size() <= 15,
                "needs a PolygonArea of 3 to 15 corners, or an EllipsoidArcArea");
    }
}
