package org.mcptt.protocol.location;

import org.jspecify.annotations.Nullable;

/** What can make a client report (TS 24.379 F.3.3), in the order of the schema. */
public enum TriggerKind {
    ANY_CELL_CHANGE("CellChange", "AnyCellChange", null, Place.ONCE),
    ENTER_CELL("CellChange", "EnterSpecificCell", Format.ECGI, Place.REPEATED),
    EXIT_CELL("CellChange", "ExitSpecificCell", Format.ECGI, Place.REPEATED),
    ANY_TRACKING_AREA_CHANGE("TrackingAreaChange", "AnyTrackingAreaChange", null, Place.ONCE),
    ENTER_TRACKING_AREA("TrackingAreaChange", "EnterSpecificTrackingArea", Format.TRACKING_AREA, Place.REPEATED),
    EXIT_TRACKING_AREA("TrackingAreaChange", "ExitSpecificTrackingArea", Format.TRACKING_AREA, Place.REPEATED),
    ANY_PLMN_CHANGE("PlmnChange", "AnyPlmnChange", null, Place.ONCE),
    ENTER_PLMN("PlmnChange", "EnterSpecificPlmn", Format.PLMN, Place.REPEATED),
    EXIT_PLMN("PlmnChange", "ExitSpecificPlmn", Format.PLMN, Place.REPEATED),
    ANY_MBMS_SA_CHANGE("MbmsSaChange", "AnyMbmsSaChange", null, Place.ONCE),
    ENTER_MBMS_SA("MbmsSaChange", "EnterSpecificMbmsSa", Format.MBMS_SA, Place.THEN_EXTENSION),
    EXIT_MBMS_SA("MbmsSaChange", "ExitSpecificMbmsSa", Format.MBMS_SA, Place.THEN_EXTENSION),
    ENTER_MBSFN_AREA("MbsfnAreaChange", "EnterSpecificMbsfnArea", Format.MBSFN_AREA, Place.THEN_EXTENSION),
    EXIT_MBSFN_AREA("MbsfnAreaChange", "ExitSpecificMbsfnArea", Format.MBSFN_AREA, Place.THEN_EXTENSION),
    ANY_MBSFN_AREA_CHANGE("MbsfnAreaChange", "AnyMbsfnAreaChange", null, Place.EXTENSION),
    PERIODIC_REPORT("", "PeriodicReport", Format.POSITIVE, Place.ONCE),
    TRAVELLED_DISTANCE("", "TravelledDistance", Format.POSITIVE, Place.ONCE),
    INITIAL_LOG_ON("McpttSignallingEvent", "InitialLogOn", null, Place.ONCE),
    GROUP_CALL_NON_EMERGENCY("McpttSignallingEvent", "GroupCallNonEmergency", null, Place.ONCE),
    PRIVATE_CALL_NON_EMERGENCY("McpttSignallingEvent", "PrivateCallNonEmergency", null, Place.ONCE),
    CONFIGURATION_RECEIVED("McpttSignallingEvent", "LocationConfigurationReceived", null, Place.ONCE),
    ALIAS_ACTIVATION("McpttSignallingEvent", "FunctionalAliasActivation", null, Place.EXTENSION),
    ALIAS_DEACTIVATION("McpttSignallingEvent", "FunctionalAliasDeactivation", null, Place.EXTENSION),
    ANY_AREA_CHANGE("GeographicalAreaChange", "AnyAreaChange", null, Place.ONCE),
    ENTER_AREA("GeographicalAreaChange", "EnterSpecificAreaType", null, Place.ONCE),
    EXIT_AREA("GeographicalAreaChange", "ExitSpecificAreaType", null, Place.ONCE);

    /** Where the schema has room for a trigger. */
    enum Place {
        ONCE,
        REPEATED,
        /** Once in its parent, and any others in the parent's anyExt. */
        THEN_EXTENSION,
        /** Once, in the parent's anyExt. */
        EXTENSION;

        boolean repeats() {
            return this == REPEATED || this == THEN_EXTENSION;
        }
    }

    /** Empty for a child of TriggeringCriteria itself. */
    final String parent;

    final String element;
    final @Nullable Format format;
    final Place place;

    TriggerKind(String parent, String element, @Nullable Format format, Place place) {
        this.parent = parent;
        this.element = element;
        this.format = format;
        this.place = place;
    }

    boolean hasArea() {
        return this == ENTER_AREA || this == EXIT_AREA;
    }
}
