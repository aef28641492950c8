package org.mcptt.protocol.location;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.protocol.location.LocationConfiguration.Scope;
import org.mcptt.protocol.location.TriggerKind.Place;
import org.mcptt.protocol.xml.XmlTree;

/** Writes the Configuration element as the schema of Release 17 has it. */
final class ConfigurationWriter {
    private ConfigurationWriter() {}

    static void write(LocationConfiguration configuration, XmlTree element) {
        element.set("ConfigScope", configuration.scope() == Scope.FULL ? "Full" : "Update");
        if (configuration.nonEmergency() != null) {
            requested(configuration.nonEmergency(), element.add("NonEmergencyLocationInformation"));
        }
        if (configuration.emergency() != null) {
            requested(configuration.emergency(), element.add("EmergencyLocationInformation"));
        }
        criteria(configuration.triggers(), element.add("TriggeringCriteria"));
        if (!configuration.emergencyTriggers().isEmpty()) {
            criteria(configuration.emergencyTriggers(), element.add("anyExt").add("EmergencyTriggeringCriteria"));
        }
    }

    private static void requested(RequestedLocation requested, XmlTree element) {
        requested.items().stream().sorted().forEach(item -> element.add(item.element));
        element.add("minimumIntervalLength").setText(requested.minimumInterval());
    }

    private static void criteria(List<Trigger> triggers, XmlTree criteria) {
        List<Runnable> extensions = new ArrayList<>();
        for (Trigger trigger : triggers) {
            TriggerKind kind = trigger.kind();
            XmlTree parent = kind.parent.isEmpty() ? criteria : criteria.into(kind.parent);
            if (kind.place == Place.EXTENSION
                    || (kind.place == Place.THEN_EXTENSION
                            && parent.first(kind.element).isPresent())) {
                extensions.add(() -> trigger(trigger, parent.into("anyExt")));
            } else {
                trigger(trigger, parent);
            }
        }
        // anyExt comes last in its parent.
        extensions.forEach(Runnable::run);
        // The schema demands this one, though it may be empty.
        criteria.into(TriggerKind.ANY_AREA_CHANGE.parent);
    }

    private static void trigger(Trigger trigger, XmlTree parent) {
        XmlTree element = parent.add(trigger.kind().element).set("TriggerId", trigger.id());
        if (trigger.value() != null) {
            element.setText(trigger.value());
        }
        if (trigger.area() != null) {
            area(trigger.area(), element.add("GeographicalArea"));
        }
    }

    private static void area(GeographicalArea area, XmlTree element) {
        area.corners()
                .forEach(corner ->
                        PointXml.write(corner, element.into("PolygonArea").add("Corner")));
        GeographicalArea.Arc arc = area.arc();
        if (arc != null) {
            XmlTree shape = element.add("EllipsoidArcArea");
            PointXml.write(arc.center(), shape.add("Center"));
            shape.add("Radius").setText(arc.radius());
            shape.add("OffsetAngle").setText(arc.offsetAngle());
            shape.add("IncludedAngle").setText(arc.includedAngle());
        }
    }
}
