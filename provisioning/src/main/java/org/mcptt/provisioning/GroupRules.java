package org.mcptt.provisioning;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.protocol.Identity;

/** The ruleset of a group document. As in RFC 4745, a member may do what any rule that applies to them allows. */
final class GroupRules {
    /** Each of these is tried on every member. */
    private static final int MAX_WILDCARDS = 100;

    /** @param members those whom it applies to; absent for all */
    private record Rule(XmlElement element, Optional<Set<Identity>> members) {}

    private final Set<Identity> members;
    private final Reading reading;
    private final List<Rule> rules = new ArrayList<>();
    private final List<XmlElement> elements;
    private int wildcards;

    GroupRules(XmlElement service, Set<Identity> members, Reading reading) {
        this.members = members;
        this.reading = reading;
        this.elements = service.all("ruleset", "rule").toList();
        elements.forEach(this::add);
    }

    /** Many documents leave out an action that everybody is to have. */
    Predicate<Identity> allowedUnlessMentioned(String action) {
        if (elements.stream()
                .flatMap(rule -> rule.all("actions", action))
                .findAny()
                .isEmpty()) {
            return member -> true;
        }
        return allowed(granting(action))::contains;
    }

    /** A group here has a permission for all its members or for none, and a call for help is not to be refused. */
    Set<GroupPermission> permissions() {
        Set<GroupPermission> found = EnumSet.noneOf(GroupPermission.class);
        for (GroupPermission permission : GroupPermission.values()) {
            List<Rule> granting = granting(GroupElements.action(permission));
            if (granting.isEmpty()) {
                continue;
            }
            found.add(permission);
            if (allowed(granting).size() < members.size()) {
                reading.warn(
                        granting.get(0).element().place(),
                        GroupElements.action(permission) + " is given to some members only, but will hold for all");
            }
        }
        return found;
    }

    private List<Rule> granting(String action) {
        return rules.stream()
                .filter(rule -> XmlElement.single(rule.element().all("actions", action))
                        .map(XmlElement::flag)
                        .orElse(false))
                .toList();
    }

    private Set<Identity> allowed(List<Rule> granting) {
        return granting.stream().anyMatch(rule -> rule.members().isEmpty())
                ? members
                : granting.stream()
                        .flatMap(rule -> rule.members().orElseThrow().stream())
                        .collect(Collectors.toSet());
    }

    private void add(XmlElement rule) {
        Optional<Set<Identity>> matched = Optional.empty();
        for (XmlElement condition :
                rule.all("conditions").flatMap(XmlElement::children).toList()) {
            if (condition.is("identity")) {
                Set<Identity> named = named(condition);
                matched.ifPresent(named::retainAll);
                matched = Optional.of(named);
            } else if (!condition.is("is-list-member")) {
                // A condition that is not understood is false.
                reading.warn(
                        condition.place(),
                        "the rule is passed over, as its condition " + Place.quote(condition.name())
                                + " is not supported");
                return;
            }
        }
        if (matched.map(some -> !some.isEmpty()).orElse(true)) {
            rules.add(new Rule(rule, matched));
        }
    }

    private Set<Identity> named(XmlElement identity) {
        Set<Identity> named = identity.all("one")
                .map(one -> one.requireAttribute("id").identity())
                .filter(members::contains)
                .collect(Collectors.toCollection(HashSet::new));
        identity.all("many")
                .forEach(many -> members.stream().filter(within(many)).forEach(named::add));
        return named;
    }

    private Predicate<Identity> within(XmlElement many) {
        if (++wildcards > MAX_WILDCARDS) {
            throw many.place().error("the rules have more than " + MAX_WILDCARDS + " \"many\" elements");
        }
        Optional<String> domain = domain(many);
        Set<String> exceptDomains =
                many.all("except").flatMap(except -> domain(except).stream()).collect(Collectors.toSet());
        Set<Identity> exceptIds = many.all("except")
                .flatMap(except -> except.attribute("id").stream())
                .map(XmlElement::identity)
                .collect(Collectors.toSet());
        return member -> domain.map(member.host()::equals).orElse(true)
                && !exceptDomains.contains(member.host())
                && !exceptIds.contains(member);
    }

    private static Optional<String> domain(XmlElement element) {
        return element.attribute("domain").map(domain -> domain.text().toLowerCase(Locale.ROOT));
    }
}
