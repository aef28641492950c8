package org.mcptt.participating.location;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.mcptt.protocol.MalformedException;

/**
 * A polygon on the plane of longitude and latitude (RFC 7946 3.1.1). One that crosses the antimeridian is laid out in
 * one piece, with longitudes past 180. Any thread may ask.
 */
public final class Outline {
    static final double TURN = 360;

    private static final GeometryFactory GEOMETRY = new GeometryFactory();

    private final PreparedGeometry polygon;

    /** A corner, in degrees east and north. Maps that scroll round the earth give longitudes beyond 180. */
    public record Corner(double longitude, double latitude) {
        public Corner {
            if (!(Math.abs(longitude) <= 1.5 * TURN && Math.abs(latitude) <= 90)) {
                throw new MalformedException(
                        "[" + longitude + ", " + latitude + "] is not a longitude and then a latitude, in degrees");
            }
        }
    }

    /**
     * Makes an outline, or throws {@link MalformedException}.
     *
     * @param rings the border and then any holes, each in either direction, closed or not
     */
    public Outline(List<List<Corner>> rings) {
        if (rings.isEmpty()) {
            throw new MalformedException("a polygon has no corners");
        }
        LinearRing border = ring(rings.get(0), 0);
        double middle = border.getEnvelopeInternal().centre().x;
        Polygon shape = GEOMETRY.createPolygon(
                border, rings.stream().skip(1).map(hole -> ring(hole, middle)).toArray(LinearRing[]::new));
        TopologyValidationError fault = new IsValidOp(shape).getValidationError();
        if (fault != null) {
            throw new MalformedException(String.format(
                    Locale.ROOT,
                    "a polygon is not valid: %s near [%.5f, %.5f]",
                    fault.getMessage().toLowerCase(Locale.ROOT),
                    Math.IEEEremainder(fault.getCoordinate().x, TURN),
                    fault.getCoordinate().y));
        }
        polygon = PreparedGeometryFactory.prepare(shape);
    }

    /** Moved by whole turns, so that its middle is as near to a longitude as can be. */
    private static LinearRing ring(List<Corner> given, double near) {
        if (given.stream().distinct().count() < 3) {
            throw new MalformedException("a polygon needs three different corners");
        }
        List<Corner> corners = new ArrayList<>(given);
        corners.add(given.get(0));
        Coordinate[] points = unwrapped(corners, true);
        if (!points[0].equals2D(points[points.length - 1]) || Area.ofRing(points) == 0) {
            // A band round the earth, or a polar cap: its edges from -180 to 180 are meant as they stand.
            points = unwrapped(corners, false);
        }
        if (!points[0].equals2D(points[points.length - 1])) {
            throw new MalformedException(
                    "a polygon goes round the earth; cut it at longitude 180, or add corners so that no edge spans more than 180 degrees");
        }
        Envelope bounds = new Envelope();
        Stream.of(points).forEach(bounds::expandToInclude);
        double shift = TURN * Math.rint((near - bounds.centre().x) / TURN);
        return GEOMETRY.createLinearRing(Stream.of(points)
                .map(point -> new Coordinate(point.x + shift, point.y))
                .toArray(Coordinate[]::new));
    }

    /** Each edge goes the short way round. The flag says whether one of exactly a whole turn does too. */
    private static Coordinate[] unwrapped(List<Corner> corners, boolean wholeTurns) {
        Coordinate[] points = new Coordinate[corners.size()];
        double shift = 0;
        for (int i = 0; i < points.length; i++) {
            Corner corner = corners.get(i);
            double step = corner.longitude() - corners.get(Math.max(0, i - 1)).longitude();
            if (wholeTurns || Math.abs(step) != TURN) {
                shift -= TURN * Math.rint(step / TURN);
            }
            points[i] = new Coordinate(corner.longitude() + shift, corner.latitude());
        }
        return points;
    }

    Envelope bounds() {
        return polygon.getGeometry().getEnvelopeInternal();
    }

    /** The border counts as inside. */
    boolean covers(Coordinate point) {
        return polygon.covers(GEOMETRY.createPoint(point));
    }
}
