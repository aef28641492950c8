package org.mcptt.domain.directory;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.mcptt.protocol.Identity;

/**
 * A user profile.
 *
 * @param name empty if not given, as is the organisation
 * @param barredCalls the kinds of group call that the user may not make (warnings 108 and 109)
 * @param implicitAffiliations the groups that each client is affiliated to once it has published its settings
 * @param maxAffiliations N2: groups at once, over all the user's clients
 * @param maxCalls N6: group calls at once
 * @param maxClients service authorisations at once
 * @param server the partner that serves the user
 */
public record User(
        Identity id,
        String name,
        String organisation,
        Set<UserPermission> allow,
        Set<GroupType> barredCalls,
        List<Identity> implicitAffiliations,
        OptionalInt maxAffiliations,
        OptionalInt maxCalls,
        OptionalInt maxClients,
        DedicatedGroups dedicatedGroups,
        PrivateCallRules privateCalls,
        Optional<Partner> server) {

    public User {
        allow = Set.copyOf(allow);
        barredCalls = Set.copyOf(barredCalls);
        implicitAffiliations = List.copyOf(implicitAffiliations);
    }

    /** One that names no server. */
    public User(
            Identity id,
            String name,
            String organisation,
            Set<UserPermission> allow,
            Set<GroupType> barredCalls,
            List<Identity> implicitAffiliations,
            OptionalInt maxAffiliations,
            OptionalInt maxCalls,
            OptionalInt maxClients,
            DedicatedGroups dedicatedGroups,
            PrivateCallRules privateCalls) {
        this(
                id,
                name,
                organisation,
                allow,
                barredCalls,
                implicitAffiliations,
                maxAffiliations,
                maxCalls,
                maxClients,
                dedicatedGroups,
                privateCalls,
                Optional.empty());
    }

    /** One with no rules for private calls either. */
    public User(
            Identity id,
            String name,
            String organisation,
            Set<UserPermission> allow,
            Set<GroupType> barredCalls,
            List<Identity> implicitAffiliations,
            OptionalInt maxAffiliations,
            OptionalInt maxCalls,
            OptionalInt maxClients,
            DedicatedGroups dedicatedGroups) {
        this(
                id,
                name,
                organisation,
                allow,
                barredCalls,
                implicitAffiliations,
                maxAffiliations,
                maxCalls,
                maxClients,
                dedicatedGroups,
                PrivateCallRules.NONE);
    }

    /** One with no dedicated groups either. */
    public User(
            Identity id,
            String name,
            String organisation,
            Set<UserPermission> allow,
            Set<GroupType> barredCalls,
            List<Identity> implicitAffiliations,
            OptionalInt maxAffiliations,
            OptionalInt maxCalls,
            OptionalInt maxClients) {
        this(
                id,
                name,
                organisation,
                allow,
                barredCalls,
                implicitAffiliations,
                maxAffiliations,
                maxCalls,
                maxClients,
                DedicatedGroups.NONE);
    }

    /** A user who can take part in the calls of their groups, and nothing more. */
    public static User of(Identity id) {
        return new User(
                id,
                "",
                "",
                Set.of(),
                Set.of(),
                List.of(),
                OptionalInt.empty(),
                OptionalInt.empty(),
                OptionalInt.empty());
    }

    /** Whether the profile lets the user call a user or a functional alias in private (warning 144). */
    public boolean mayCall(Identity callee) {
        return may(UserPermission.PRIVATE_CALL_TO_ANY_USER)
                || privateCalls.callable().contains(callee);
    }

    /** In an emergency, the profile's recipient need be in no list. */
    public boolean mayCall(Identity callee, boolean inEmergency) {
        return mayCall(callee)
                || (inEmergency && privateCalls.emergencyRecipient().equals(Optional.of(callee)));
    }

    public boolean may(UserPermission permission) {
        return allow.contains(permission);
    }

    /** The same, naming no server. */
    public User withoutServer() {
        return new User(
                id,
                name,
                organisation,
                allow,
                barredCalls,
                implicitAffiliations,
                maxAffiliations,
                maxCalls,
                maxClients,
                dedicatedGroups,
                privateCalls);
    }

    public User withImplicitAffiliations(List<Identity> groups) {
        return new User(
                id,
                name,
                organisation,
                allow,
                barredCalls,
                groups,
                maxAffiliations,
                maxCalls,
                maxClients,
                dedicatedGroups,
                privateCalls,
                server);
    }
}
