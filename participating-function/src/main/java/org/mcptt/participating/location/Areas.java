package org.mcptt.participating.location;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.location.Position;

/** All areas, indexed by their bounds. Any thread may ask. */
public final class Areas {
    private final STRtree index = new STRtree();

    public Areas(List<Area> areas) {
        areas.forEach(area -> index.insert(area.outline().bounds(), area));
        index.build();
    }

    /** What a user is inside at a position, given the groups that they are a member of. */
    public Set<Area.Subject> around(Position position, Predicate<Identity> isMember) {
        Set<Area.Subject> inside = new LinkedHashSet<>();
        for (int turns = -1; turns <= 1; turns++) {
            Coordinate point =
                    new Coordinate(position.longitudeDegrees() + turns * Outline.TURN, position.latitudeDegrees());
            index.query(new Envelope(point), item -> {
                Area area = (Area) item;
                if ((area.group() == null || isMember.test(area.group()))
                        && area.outline().covers(point)) {
                    inside.add(area.subject());
                }
            });
        }
        return inside;
    }
}
