package org.mcptt.protocol.location;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.protocol.location.LocationConfiguration.Scope;
import org.mcptt.protocol.location.RequestedLocation.Item;
import org.mcptt.protocol.xml.XmlTree;

/** Reads the Configuration element. Each fault names its line. */
final class ConfigurationReader {
    private static final String NON_EMERGENCY = "NonEmergencyLocationInformation";
    private static final String EMERGENCY = "EmergencyLocationInformation";
    private static final String CRITERIA = "TriggeringCriteria";
    private static final String EMERGENCY_CRITERIA = "EmergencyTriggeringCriteria";
    private static final String INTERVAL = "minimumIntervalLength";

    private final boolean strict;

    /** The flag makes an unknown or repeated element, or stray text, a fault. */
    ConfigurationReader(boolean strict) {
        this.strict = strict;
    }

    LocationConfiguration document(XmlTree root) {
        expect(root, "Configuration");
        return read(root.required("Configuration"));
    }

    LocationConfiguration read(XmlTree configuration) {
        expect(configuration, NON_EMERGENCY, EMERGENCY, CRITERIA, EMERGENCY_CRITERIA);
        Scope scope = switch (configuration
                .attribute("ConfigScope")
                .orElse("Full")
                .strip()
                .toLowerCase(Locale.ROOT)) {
            case "full" -> Scope.FULL;
            case "update" -> Scope.UPDATE;
            default -> throw configuration.error("has a ConfigScope that is neither Full nor Update");
        };
        return new LocationConfiguration(
                scope,
                configuration.first(NON_EMERGENCY).map(this::requested).orElse(null),
                configuration.first(EMERGENCY).map(this::requested).orElse(null),
                criteria(configuration, CRITERIA),
                criteria(configuration, EMERGENCY_CRITERIA));
    }

    private List<Trigger> criteria(XmlTree configuration, String name) {
        List<Trigger> triggers = new ArrayList<>();
        configuration.all(name).forEach(criteria -> collect(criteria, "", triggers));
        return triggers;
    }

    private RequestedLocation requested(XmlTree information) {
        Set<Item> items = EnumSet.noneOf(Item.class);
        information
                .children()
                .filter(child -> !child.is(INTERVAL))
                .forEach(child -> Stream.of(Item.values())
                        .filter(item -> child.is(item.element))
                        .findFirst()
                        .ifPresentOrElse(
                                item -> {
                                    expect(child);
                                    items.add(item);
                                },
                                () -> unknown(child, information)));
        noText(information);
        once(information, INTERVAL);
        return new RequestedLocation(items, Format.POSITIVE.requiredIn(information, INTERVAL));
    }

    /** The group is as {@link TriggerKind#parent}. */
    private void collect(XmlTree parent, String group, List<Trigger> triggers) {
        noText(parent);
        parent.children().forEach(child -> {
            for (TriggerKind kind : TriggerKind.values()) {
                // The prose of F.3.3 has EnterSpecificArea where the schema has EnterSpecificAreaType.
                if (kind.parent.equals(group)
                        && (child.is(kind.element) || kind.element.equalsIgnoreCase(child.name() + "Type"))) {
                    triggers.add(trigger(kind, child));
                    // Checked as the list grows, so that a clash has the line of the trigger that brings it.
                    at(child, "does not fit: ", () -> LocationConfiguration.ordered(triggers));
                    return;
                }
                if (group.isEmpty() && child.is(kind.parent)) {
                    collect(child, kind.parent, triggers);
                    return;
                }
            }
            unknown(child, parent);
        });
    }

    private Trigger trigger(TriggerKind kind, XmlTree element) {
        Optional<XmlTree> shape = element.first("GeographicalArea").filter(found -> kind.hasArea());
        String id = element.attribute("TriggerId")
                .or(() -> shape.flatMap(found -> found.attribute("TriggerId")))
                .orElse("");
        GeographicalArea area = shape.map(this::area).orElse(null);
        if (kind.format == null) {
            expect(element, shape.stream().map(XmlTree::name).toArray(String[]::new));
        } else {
            element.children().forEach(child -> unknown(child, element));
        }
        return at(element, "", () -> new Trigger(kind, id, kind.format == null ? null : element.text(), area));
    }

    private GeographicalArea area(XmlTree area) {
        expect(area, "PolygonArea", "EllipsoidArcArea");
        List<Position> corners = new ArrayList<>();
        area.first("PolygonArea")
                .ifPresent(polygon -> polygon.children().forEach(child -> {
                    if (child.is("Corner")) {
                        corners.add(point(child));
                    } else {
                        unknown(child, polygon);
                    }
                }));
        GeographicalArea.Arc arc = area.first("EllipsoidArcArea").map(this::arc).orElse(null);
        return at(area, "", () -> new GeographicalArea(corners, arc));
    }

    private GeographicalArea.Arc arc(XmlTree arc) {
        expect(arc, "Center", "Radius", "OffsetAngle", "IncludedAngle");
        return new GeographicalArea.Arc(
                point(arc.required("Center")),
                Format.NON_NEGATIVE.requiredIn(arc, "Radius"),
                Format.BYTE.requiredIn(arc, "OffsetAngle"),
                Format.BYTE.requiredIn(arc, "IncludedAngle"));
    }

    private Position point(XmlTree point) {
        expect(point, "longitude", "latitude", "altitude", "horizontalaccuracy", "verticalaccuracy");
        return PointXml.read(point)
                .orElseThrow(() -> point.error("needs a longitude and a latitude in the coding of TS 23.032, each "
                        + Format.THREE_BYTES.expected()));
    }

    private void expect(XmlTree parent, String... names) {
        noText(parent);
        for (XmlTree child : parent.children().toList()) {
            if (Stream.of(names).noneMatch(child::is)) {
                unknown(child, parent);
            } else {
                once(parent, child.name());
            }
        }
    }

    private void once(XmlTree parent, String name) {
        if (strict && parent.all(name).count() > 1) {
            throw parent.error("has more than one " + name);
        }
    }

    /** An element counts by being there, so one that says "false" would do the opposite of what was meant. */
    private void noText(XmlTree element) {
        if (strict && !element.text().isEmpty()) {
            throw element.error("takes no value, but has " + Printable.of(element.text()));
        }
    }

    private void unknown(XmlTree child, XmlTree parent) {
        if (strict) {
            throw child.error("does not belong in " + parent.name());
        }
    }

    private static <T> T at(XmlTree element, String lead, Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (MalformedException e) {
            throw element.error(lead + e.getMessage());
        }
    }
}
