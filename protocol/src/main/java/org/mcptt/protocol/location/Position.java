package org.mcptt.protocol.location;

import org.jspecify.annotations.Nullable;

/**
 * A point, in the coding of TS 23.032 6.1.
 *
 * @param latitude 24 bits: the top one is set for south
 * @param longitude 24 bits, in two's complement
 * @param altitude in metres
 * @param horizontalAccuracy the uncertainty code, 0 to 127, as is the vertical one
 */
public record Position(
        int latitude,
        int longitude,
        @Nullable Integer altitude,
        @Nullable Integer horizontalAccuracy,
        @Nullable Integer verticalAccuracy) {
    static final int MAX_CODE = 0xFF_FFFF;
    private static final int HALF = 1 << 23;

    public Position {
        LocationInfo.require(
                Format.THREE_BYTES.allows(latitude)
                        && Format.THREE_BYTES.allows(longitude)
                        && Format.TWO_BYTES.allows(altitude)
                        && Format.HALF_BYTE.allows(horizontalAccuracy)
                        && Format.HALF_BYTE.allows(verticalAccuracy),
                "a code of the position is out of range");
    }

    /** North and east are positive. The pole has the last code of latitude, and 180 degrees east that of 180 west. */
    public static Position ofDegrees(double latitude, double longitude) {
        LocationInfo.require(
                Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180,
                "latitude " + latitude + " and longitude " + longitude + " are not on the earth");
        int fromEquator = Math.min((int) (Math.abs(latitude) * HALF / 90), HALF - 1);
        return new Position(
                latitude < 0 ? HALF | fromEquator : fromEquator,
                (int) Math.floor(longitude * HALF / 180) & MAX_CODE,
                null,
                null,
                null);
    }

    public double latitudeDegrees() {
        return (latitude < HALF ? latitude : HALF - latitude) * 90.0 / HALF;
    }

    public double longitudeDegrees() {
        return (longitude < HALF ? longitude : longitude - 2 * HALF) * 180.0 / HALF;
    }
}
