package org.mcptt.protocol.location;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.xml.XmlTree;

/** The Report element. An item that cannot be used is left out, and the rest is kept. */
final class ReportXml {
    /** A report goes to every member of a group, so its sender must not be able to make it large. */
    static final int MAX_ITEMS = 32;

    private ReportXml() {}

    static LocationReport read(XmlTree report) {
        XmlTree current = report.first("CurrentLocation").orElseGet(() -> new XmlTree("CurrentLocation"));
        return new LocationReport(
                report.attribute("ReportID").filter(LocationInfo::isId).orElse(null),
                report.attribute("ReportType").orElse("").strip().equalsIgnoreCase("Emergency"),
                report.all("TriggerId")
                        .map(XmlTree::text)
                        .filter(LocationInfo::isId)
                        .limit(MAX_ITEMS)
                        .toList(),
                cells(current, "CurrentServingEcgi").findFirst().orElse(null),
                cells(current, "NeighbouringEcgi").limit(MAX_ITEMS).toList(),
                current.first("CurrentCoordinate").flatMap(PointXml::read).orElse(null),
                current.first("locTimestamp")
                        .flatMap(element -> time(element.text()))
                        .orElse(null),
                Format.MBMS_SA.numberIn(current, "MbmsSaId"),
                Format.MBSFN_AREA.numberIn(current, "MbsfnArea"),
                current.first("FunctionalAlias")
                        .flatMap(element -> Identity.tryParse(element.text()))
                        .filter(ReportXml::isAnyUri)
                        .orElse(null));
    }

    private static Stream<String> cells(XmlTree current, String element) {
        return current.all(element).flatMap(cell -> Format.ECGI.in(cell).stream());
    }

    /** A time with no zone is taken as UTC. */
    private static Optional<Instant> time(String text) {
        try {
            OffsetDateTime time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from)
                                    instanceof OffsetDateTime zoned
                            ? zoned
                            : LocalDateTime.parse(text).atOffset(ZoneOffset.UTC);
            // Java and XML Schema write other years differently.
            return time.getYear() > 1 && time.getYear() < 9_999 ? Optional.of(time.toInstant()) : Optional.empty();
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static boolean isAnyUri(Identity alias) {
        try {
            return new URI(alias.toString()).isAbsolute();
        } catch (URISyntaxException e) {
            return false;
        }
    }

    static void write(LocationReport location, XmlTree report) {
        report.set("ReportID", location.id()).set("ReportType", location.emergency() ? "Emergency" : "NonEmergency");
        location.triggers().forEach(trigger -> report.add("TriggerId").setText(trigger));
        XmlTree current = report.add("CurrentLocation");
        if (location.servingCell() != null) {
            PointXml.wrapped(current, "CurrentServingEcgi", "Ecgi").setText(location.servingCell());
        }
        location.neighbouringCells()
                .forEach(cell ->
                        PointXml.wrapped(current, "NeighbouringEcgi", "Ecgi").setText(cell));
        // The schema gives these two the type of a trigger, so it demands a TriggerId that means nothing here.
        if (location.mbmsServiceArea() != null) {
            PointXml.wrapped(current, "MbmsSaId", "SaId").set("TriggerId", "").setText(location.mbmsServiceArea());
        }
        if (location.mbsfnArea() != null) {
            PointXml.wrapped(current, "MbsfnArea", "MbsfnAreaId")
                    .set("TriggerId", "")
                    .setText(location.mbsfnArea());
        }
        if (location.position() != null) {
            PointXml.write(location.position(), current.add("CurrentCoordinate"));
        }
        if (location.time() != null) {
            current.into("anyExt").add("locTimestamp").setText(location.time());
        }
        if (location.functionalAlias() != null) {
            current.into("anyExt").add("FunctionalAlias").setText(location.functionalAlias());
        }
    }
}
