package org.mcptt.provisioning;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** Reads one mcptt-user-profile element (TS 24.484 8.3.2). What it has no element for stays as the user has it. */
final class UserProfileReader {
    /** This server's own. */
    static final UserPermission WITHOUT_ELEMENT = UserPermission.REMOTE_GROUP_SELECTION_FOR_ANY_USER;

    private static final Map<String, UserPermission> ACTIONS = Stream.of(UserPermission.values())
            .filter(permission -> permission != WITHOUT_ELEMENT)
            .collect(Collectors.toUnmodifiableMap(permission -> "allow-" + permission.keyword(), Function.identity()));

    private final Merger merger;
    private final XmlElement profile;
    /** The profile and its parts for on-network use. Releases and vendors differ in which of them holds an element. */
    private final List<XmlElement> parts;

    UserProfileReader(Merger merger, XmlElement profile) {
        this.merger = merger;
        this.profile = profile;
        this.parts = Stream.of(
                        Stream.of(profile),
                        profile.all("Common"),
                        profile.all("Common", "PrivateCall"),
                        profile.all("Common", "MCPTT-group-call"),
                        profile.all("OnNetwork"),
                        profile.all("ruleset", "rule", "actions"))
                .flatMap(Function.identity())
                .toList();
    }

    User read() {
        Identity id = profile.value("Common", "MCPTTUserID", "uri-entry")
                .or(() -> profile.value("Common", "MCPTTUserID"))
                .or(() -> profile.attribute("XUI-URI"))
                .orElseThrow(() -> profile.place().error("the user profile has no MCPTTUserID"))
                .identity();
        User old = merger.user(id).orElseGet(() -> User.of(id));
        if (!profile.flag("Status", true)) {
            merger.reading().warn(profile.place(), "Status is false, but " + id + " will be able to log on");
        }
        merger.expectMember(profile.place(), id, listed("MCPTTGroupInfo", (place, group) -> {}));
        return new User(
                id,
                profile.label("Common", "MCPTTUserID", "display-name")
                        .or(() -> profile.label("Common", "UserAlias", "alias-entry"))
                        .orElse(old.name()),
                profile.label("Common", "MissionCriticalOrganization").orElse(old.organisation()),
                permissions(old),
                old.barredCalls(),
                listed("ImplicitAffiliations", merger::mentionGroupOfUser),
                limit("MaxAffiliationsN2"),
                limit("MaxSimultaneousCallsN6"),
                limit("user-max-simultaneous-authorizations"),
                new DedicatedGroups(
                        dedicated("EmergencyCall", "MCPTTGroupInitiation", "entry"),
                        dedicated("ImminentPerilCall", "MCPTTGroupInitiation", "entry"),
                        dedicated("EmergencyAlert", "entry")),
                privateCalls(old.id(), old.privateCalls()),
                old.server());
    }

    private Set<UserPermission> permissions(User old) {
        Set<UserPermission> allow = EnumSet.noneOf(UserPermission.class);
        profile.all("ruleset", "rule")
                .filter(rule -> applies(rule, old.id()))
                .flatMap(rule -> rule.all("actions"))
                .flatMap(XmlElement::children)
                .forEach(action -> {
                    UserPermission permission = ACTIONS.get(action.name().toLowerCase(Locale.ROOT));
                    if (permission != null && !action.text().isEmpty() && action.flag()) {
                        allow.add(permission);
                    }
                });
        if (old.may(WITHOUT_ELEMENT)) {
            allow.add(WITHOUT_ELEMENT);
        }
        if (profile.all("ruleset", "rule").findAny().isEmpty() && !allow.containsAll(old.allow())) {
            merger.reading()
                    .warn(profile.place(), "the profile has no rule, so " + old.id() + " loses their permissions");
        }
        return allow;
    }

    /** RFC 4745 10.1: a condition that is not understood is false. */
    private boolean applies(XmlElement rule, Identity user) {
        Optional<XmlElement> unmet = rule.all("conditions")
                .flatMap(XmlElement::children)
                .filter(condition -> !condition.is("identity")
                        || condition
                                .all("one")
                                .noneMatch(one ->
                                        one.requireAttribute("id").identity().equals(user)))
                .findFirst();
        unmet.ifPresent(condition -> merger.reading()
                .warn(
                        condition.place(),
                        "the rule is passed over, for its condition " + Place.quote(condition.name())));
        return unmet.isEmpty();
    }

    private PrivateCallRules privateCalls(Identity user, PrivateCallRules old) {
        Optional<XmlElement> stated = XmlElement.single(all("allow-to-receive-private-call-from-any-user"));
        boolean fromAnybody = stated.map(XmlElement::flag).orElse(false);
        List<Identity> callers = fromAnybody ? List.of() : listed("IncomingPrivateCallList", merger::mentionUser);
        stated.filter(element -> !fromAnybody && callers.isEmpty())
                .ifPresent(element -> merger.reading()
                        .warn(element.place(), "with no IncomingPrivateCallList, anybody may call " + user));
        Set<Identity> transferTargets = new HashSet<>(listed("AllowedMCPTTIdsForCallTransfer", merger::mentionCallee));
        transferTargets.addAll(listed("AllowedFunctionalAliasesForCallTransfer", merger::mentionCallee));
        return new PrivateCallRules(
                Set.copyOf(listed("PrivateCallList", merger::mentionCallee)),
                Set.copyOf(callers),
                old.maxCalls(),
                entry("UsePreConfigured", "EmergencyCall", "MCPTTPrivateRecipient", "entry")
                        .map(uri -> mention(uri, merger::mentionUser)),
                transferTargets,
                Set.copyOf(listed("RemoteGroupSelectionURIList", merger::mentionUser)));
    }

    private Optional<Identity> dedicated(String... path) {
        return entry("DedicatedGroup", path).map(uri -> mention(uri, merger::mentionGroupOfUser));
    }

    /** With any other entry-info, the entry is only the client's fallback, and limits nothing. */
    private Optional<XmlElement> entry(String info, String... path) {
        return XmlElement.single(all(path)
                .filter(entry -> entry.attribute("entry-info")
                        .filter(given -> given.text().equalsIgnoreCase(info))
                        .isPresent())
                .flatMap(entry -> entry.all("uri-entry")));
    }

    private List<Identity> listed(String list, BiConsumer<Place, Identity> mentions) {
        List<XmlElement> uris = all(list)
                .flatMap(XmlElement::children)
                .filter(entry -> entry.is("entry") || entry.is("PrivateCallURI"))
                .flatMap(entry -> entry.value("uri-entry").stream())
                .toList();
        if (uris.size() > Limits.LISTED_IDS && !list.equals("MCPTTGroupInfo")) {
            throw uris.get(Limits.LISTED_IDS).place().error(list + " has more than " + Limits.LISTED_IDS + " entries");
        }
        return uris.stream().map(uri -> mention(uri, mentions)).distinct().toList();
    }

    private static Identity mention(XmlElement uri, BiConsumer<Place, Identity> mentions) {
        Identity id = uri.identity();
        mentions.accept(uri.place(), id);
        return id;
    }

    private OptionalInt limit(String name) {
        return XmlElement.number(XmlElement.single(all(name)), 1, Limits.COUNT);
    }

    private Stream<XmlElement> all(String... path) {
        return parts.stream().flatMap(part -> part.all(path));
    }
}
