package org.mcptt.protocol.location;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.sip.Bodies;
import org.mcptt.protocol.sip.BodyPart;

/**
 * The Report of a location-info body (TS 24.379 F.3).
 *
 * @param id ReportID
 * @param emergency ReportType
 * @param servingCell an ECGI, as are the neighbouring cells
 * @param time locTimestamp
 * @param functionalAlias the client's own word, which nothing has checked
 */
public record LocationReport(
        @Nullable String id,
        boolean emergency,
        List<String> triggers,
        @Nullable String servingCell,
        List<String> neighbouringCells,
        @Nullable Position position,
        @Nullable Instant time,
        @Nullable Integer mbmsServiceArea,
        @Nullable Integer mbsfnArea,
        @Nullable Identity functionalAlias) {
    public static final String TYPE = LocationInfo.TYPE;

    private static final System.Logger LOG = System.getLogger(LocationReport.class.getName());

    public LocationReport {
        triggers = List.copyOf(triggers);
        neighbouringCells = List.copyOf(neighbouringCells);
    }

    /** One with no MBMS areas and no alias. */
    public LocationReport(
            @Nullable String id,
            boolean emergency,
            List<String> triggers,
            @Nullable String servingCell,
            List<String> neighbouringCells,
            @Nullable Position position,
            @Nullable Instant time) {
        this(id, emergency, triggers, servingCell, neighbouringCells, position, time, null, null, null);
    }

    public static LocationReport inEmergencyAt(Position position) {
        return new LocationReport(null, true, List.of(), null, List.of(), position, null);
    }

    /**
     * Absent for a document that has no Report. Whatever else it holds is not looked at, and an item whose value is out
     * of range or encrypted is left out.
     */
    public static Optional<LocationReport> parse(byte[] document) {
        return LocationInfo.read(document).first("Report").map(ReportXml::read);
    }

    /**
     * The first report that can be read. It never throws, as a bad position must not cost an alert, and it yields
     * nothing of a Request or a Configuration (13.2.5). Nor does it yield the alias: with that, a client could pass its
     * position off as that of the alias's holder.
     */
    public static Optional<LocationReport> in(Bodies bodies) {
        boolean logged = false;
        for (BodyPart part : LocationInfo.parts(bodies)) {
            try {
                Optional<LocationReport> report = parse(part.content());
                if (report.isPresent()) {
                    return report.map(LocationReport::withoutAlias);
                }
            } catch (MalformedException e) {
                if (!logged) {
                    LOG.log(System.Logger.Level.WARNING, "A location is ignored: " + e.getMessage());
                }
                logged = true;
            }
        }
        return Optional.empty();
    }

    private LocationReport withoutAlias() {
        return new LocationReport(
                id,
                emergency,
                triggers,
                servingCell,
                neighbouringCells,
                position,
                time,
                mbmsServiceArea,
                mbsfnArea,
                null);
    }

    public BodyPart toPart() {
        return LocationInfo.write("Report", report -> ReportXml.write(this, report));
    }
}
