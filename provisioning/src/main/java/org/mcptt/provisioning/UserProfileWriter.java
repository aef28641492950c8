package org.mcptt.provisioning;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** Writes a user as the document of TS 24.484 8.3. */
final class UserProfileWriter {
    /** The actions that came after Release 13, and so stand in anyExt. */
    private static final Set<UserPermission> LATER = EnumSet.range(
            UserPermission.REQUEST_PRIVATE_CALL_CALL_BACK, UserPermission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER);

    private final XmlWriter xml = new XmlWriter();
    private final User user;
    private final List<Identity> groups;
    private final Predicate<Identity> isAlias;

    private UserProfileWriter(User user, List<Identity> groups, Predicate<Identity> isAlias) {
        this.user = user;
        this.groups = groups;
        this.isAlias = isAlias;
    }

    /** @param groups those of which the user is a member */
    static byte[] write(User user, List<Identity> groups, Predicate<Identity> isAlias) {
        return new UserProfileWriter(user, groups, isAlias).document();
    }

    private byte[] document() {
        xml.within(
                "mcptt-user-profile",
                this::profile,
                "xmlns",
                "urn:3gpp:mcptt:user-profile:1.0",
                "XUI-URI",
                user.id().toString(),
                "user-profile-index",
                "0");
        return xml.bytes();
    }

    private void profile() {
        xml.leaf("Status", true);
        xml.within("Common", this::common, "index", "0");
        xml.within("OnNetwork", this::onNetwork, "index", "0");
        xml.within(
                "cp:ruleset",
                () -> xml.within("cp:rule", () -> xml.within("cp:actions", this::actions), "id", "permissions"),
                "xmlns:cp",
                "urn:ietf:params:xml:ns:common-policy");
    }

    private void common() {
        xml.within("MCPTTUserID", () -> {
            xml.leaf("uri-entry", user.id());
            xml.unlessEmpty("display-name", user.name());
        });
        xml.unlessEmpty("MissionCriticalOrganization", user.organisation());
        xml.within("PrivateCall", () -> privateCall(user.privateCalls()));
        xml.within("MCPTT-group-call", () -> groupCall(user.dedicatedGroups()));
    }

    private void privateCall(PrivateCallRules rules) {
        list("PrivateCallList", "PrivateCallURI", rules.callable().stream().sorted());
        rules.emergencyRecipient().ifPresent(recipient -> {
            // The schema demands the list and a ProSe ID, though there be nothing to put in them.
            if (rules.callable().isEmpty()) {
                xml.empty("PrivateCallList");
            }
            xml.within(
                    "EmergencyCall",
                    () -> xml.within("MCPTTPrivateRecipient", () -> {
                        entry("entry", recipient, "entry-info", "UsePreConfigured");
                        xml.within("ProSeUserID-entry", () -> xml.empty("User-Info-ID"));
                    }));
        });
    }

    private void groupCall(DedicatedGroups dedicated) {
        user.maxCalls().ifPresent(max -> xml.leaf("MaxSimultaneousCallsN6", max));
        xml.within(
                "EmergencyCall", () -> xml.within("MCPTTGroupInitiation", () -> dedicated(dedicated.emergencyCall())));
        xml.within(
                "ImminentPerilCall",
                () -> xml.within("MCPTTGroupInitiation", () -> dedicated(dedicated.imminentPerilCall())));
        xml.within("EmergencyAlert", () -> dedicated(dedicated.emergencyAlert()));
    }

    private void dedicated(Optional<Identity> group) {
        group.ifPresent(id -> entry("entry", id, "entry-info", "DedicatedGroup"));
    }

    private void onNetwork() {
        list("MCPTTGroupInfo", "entry", groups.stream());
        user.maxAffiliations().ifPresent(max -> xml.leaf("MaxAffiliationsN2", max));
        list("ImplicitAffiliations", "entry", user.implicitAffiliations().stream());
        PrivateCallRules rules = user.privateCalls();
        List<Identity> targets = rules.transferTargets().stream().sorted().toList();
        xml.within("anyExt", () -> {
            user.maxClients().ifPresent(max -> xml.leaf("user-max-simultaneous-authorizations", max));
            list(
                    "RemoteGroupSelectionURIList",
                    "entry",
                    rules.remoteGroupSelection().stream().sorted());
            list(
                    "IncomingPrivateCallList",
                    "PrivateCallURI",
                    rules.callers().stream().sorted());
            list("AllowedMCPTTIdsForCallTransfer", "entry", targets.stream().filter(isAlias.negate()));
            list(
                    "AllowedFunctionalAliasesForCallTransfer",
                    "entry",
                    targets.stream().filter(isAlias));
        });
    }

    private void actions() {
        List<UserPermission> allowed = user.allow().stream()
                .filter(permission -> permission != UserProfileReader.WITHOUT_ELEMENT)
                .sorted()
                .toList();
        allowed.stream().filter(permission -> !LATER.contains(permission)).forEach(this::action);
        xml.within("anyExt", () -> allowed.stream().filter(LATER::contains).forEach(this::action));
    }

    private void action(UserPermission permission) {
        boolean capitals = permission == UserPermission.ENABLE_DISABLE_UE;
        xml.leaf(capitals ? "allow-enable-disable-UE" : "allow-" + permission.keyword(), true);
    }

    private void list(String name, String entry, Stream<Identity> ids) {
        xml.within(name, () -> ids.forEach(id -> entry(entry, id)));
    }

    private void entry(String name, Identity id, String... attributes) {
        xml.within(name, () -> xml.leaf("uri-entry", id), attributes);
    }
}
