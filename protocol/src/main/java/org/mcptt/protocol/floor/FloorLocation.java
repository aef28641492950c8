package org.mcptt.protocol.floor;

/**
 * A talker's location (TS 24.380 8.2.3.21), which floor control only carries.
 *
 * @param type 0 not provided, 1 ECGI, 2 tracking area, 3 PLMN, 4 MBMS service area, 5 MBSFN area, 6 coordinates
 * @param hex the octets of the value
 */
public record FloorLocation(int type, String hex) {}
